"""Upload a large municipal file in the Ministry's HIST_PAINEL layout. Needs the `curl` program."""

import json
import subprocess
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks.measure import Figure, seconds
from benchmarks.memory import peak_megabytes
from surveillance.brazil import STATES
from testbed.harness.service import private_deployment

CITIES = 5570


def write_file(path: Path, days: int) -> None:
    city, day = pl.col("row") // days, pl.col("row") % days
    state = (city % len(STATES)).replace_strict(dict(enumerate(STATES)))
    pl.DataFrame({"row": np.arange(CITIES * days)}).select(
        regiao=pl.lit("Nordeste"),
        estado=state,
        municipio=pl.format("São João do Norte {}", city),
        coduf=city % 27 + 11,
        codmun=city + 110_000,
        codRegiaoSaude=city // 12 + 11_000,
        nomeRegiaoSaude=pl.lit("REGIAO CENTRAL"),
        data=pl.lit(date(2020, 3, 1)) + pl.duration(days=day),
        semanaEpi=day // 7,
        populacaoTCU2019=city * 31,
        casosAcumulado=day * (city + 1),
        casosNovos=city + 1,
        obitosAcumulado=day,
        obitosNovos=1,
        Recuperadosnovos=None,
        emAcompanhamentoNovos=None,
        interior=0,
    ).write_csv(path, separator=";")


def measure() -> Iterator[Figure]:
    with private_deployment(forked=False) as deployment:
        client, large, small = deployment.start_api(), deployment.folder / "large.csv", deployment.folder / "small.csv"
        write_file(large, 352)
        write_file(small, 88)

        def upload(path: Path, region: str = "110500") -> None:
            url = f"{deployment.url}/datasets/city?region={region}"
            reply = subprocess.check_output(["curl", "-sS", "--noproxy", "*", "--fail-with-body", "-T", path, url])
            assert json.loads(reply)["series"]["cases"][1] > 0

        work = lambda: upload(large), lambda: pl.scan_csv(large, separator=";").collect(), lambda: upload(small)
        ours, bare, quarter = np.median([[seconds(each) for each in work] for _ in range(5)], axis=0)
        yield Figure("the file, MB", large.stat().st_size / 1e6, at_least=200)
        yield Figure("upload and read one city, s", ours)
        yield Figure("that / Polars reading the file from disk", ours / bare, at_most=3)
        yield Figure("time a byte / that of a file a quarter the size", ours / quarter / 4, at_most=1.2)
        yield Figure("the API's peak memory, MB", peak_megabytes(deployment.api.process), at_most=500)
        with ThreadPoolExecutor(1) as pool:
            uploading, waits = pool.submit(upload, large), []
            while not uploading.done():
                waits.append(seconds(lambda: client.get("/jobs")))
                time.sleep(0.01)
            uploading.result()
        yield Figure("the slowest other request meanwhile / the upload", max(waits) / ours, at_most=0.25)
        yield Figure("the worst case, adding up all 5,570 cities, s", seconds(lambda: upload(large, "Brazil")))
        yield Figure("the API's peak memory after that, MB", peak_megabytes(deployment.api.process), at_most=500)
