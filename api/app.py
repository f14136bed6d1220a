"""Assemble the FastAPI application."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI
from fastapi.middleware.cors import CORSMiddleware
from fastapi.middleware.gzip import GZipMiddleware
from fastapi_offline import FastAPIOffline

from api.documents.openapi import serve_spec
from api.documents.refusals import reword
from api.protocol.headers import MEANINGS
from api.protocol.problems import install_handlers
from api.routes import console, datasets, execution, health, jobs, landing, processes, schedules, sources
from api.runtime.gate import Gate
from api.runtime.services import Services
from config.settings import Settings
from models.contract.version import VERSION


def create_app(settings: Settings) -> FastAPI:
    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        app.state.services = Services.open(settings)
        yield
        app.state.services.database.close()

    app = FastAPIOffline(
        title="epiecon",
        version=VERSION,
        description=landing.DESCRIPTION,
        lifespan=lifespan,
        redoc_url=None,
        swagger_ui_parameters={"validatorUrl": None},
        generate_unique_id_function=lambda route: route.name,
        telemetry={"exclude": lambda _: True},
    )
    app.add_route("/jobs/{job_id}", jobs.poll, include_in_schema=False)
    for resource in (landing, console, processes, execution, jobs, datasets, sources, schedules, health):
        app.include_router(resource.router)
    install_handlers(app, reword)
    app.add_middleware(GZipMiddleware, minimum_size=1000, compresslevel=5)
    app.add_middleware(Gate)
    if settings.cors_origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=settings.cors_origins,
            allow_methods=["*"],
            allow_headers=["*"],
            expose_headers=[*MEANINGS],
        )
    serve_spec(app)
    return app
