"""Settings that every component shares. Each is an `EPIECON_*` environment variable."""

import os
import re
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, SecretStr, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from db.database import Database, parse_url

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="EPIECON_", env_ignore_empty=True, hide_input_in_errors=True, allow_inf_nan=False
    )

    database_url: SecretStr | None = None
    broker_url: SecretStr | None = None
    broker_prefix: str = "epiecon:"
    concurrency: int = Field(min(CORES, 8), ge=1)
    threads: int = Field(min(CORES, 4), ge=1)
    lease_seconds: float = Field(15, ge=1)
    max_attempts: int = Field(5, ge=1)
    time_limit_seconds: float = Field(900, gt=0)
    retention_days: float | None = Field(None, gt=0)
    require_keys: bool = False
    cors_origins: Annotated[list[str], NoDecode] = []
    rate_limit: float | None = Field(None, ge=0)
    max_queued_jobs: int = Field(2000, ge=1)
    max_upload_mb: int = Field(500, ge=1)
    heartbeat_file: Path | None = None
    log_level: Literal["debug", "info", "warning", "error"] = "info"

    @field_validator("database_url")
    @classmethod
    def _check_database(cls, url: SecretStr | None) -> SecretStr | None:
        if url:
            parse_url(url.get_secret_value())
        return url

    @field_validator("broker_url")
    @classmethod
    def _check_broker(cls, url: SecretStr | None) -> SecretStr | None:
        if url and not url.get_secret_value().startswith(("redis://", "rediss://", "redis+socket://")):
            raise ValueError("use redis://, rediss:// or redis+socket://")
        return url

    @field_validator("cors_origins", mode="before")
    @classmethod
    def _split_origins(cls, origins: Any) -> Any:
        listed = re.findall(r"[^\s,]+", origins) if isinstance(origins, str) else origins
        if not all(re.fullmatch(r"https?://[^/*]+/?", origin) for origin in listed):
            raise ValueError("list whole origins, as in https://one.example,https://two.example")
        return [origin.rstrip("/") for origin in listed]

    def open_database(self) -> Database:
        return Database(required(self.database_url, "EPIECON_DATABASE_URL"))


class MissingSettingError(Exception):
    pass


def required(value: SecretStr | None, name: str) -> str:
    if value is None:
        raise MissingSettingError(f"Set {name}, or run `epiecon serve`, which brings its own.")
    return value.get_secret_value()
