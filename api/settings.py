"""The server's settings, from flags and from BIDLADDER_* environment variables."""

from typing import Literal

from pydantic import Field, SecretStr, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict
from sqlalchemy import URL

from ..rules import InputError
from .storage.database import database_url


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="BIDLADDER_", env_ignore_empty=True)

    database: str = Field("bidladder.db", min_length=1)
    demo: bool = False
    admin_token: SecretStr | None = None
    log_level: Literal["debug", "info", "warning"] = "info"

    @property
    def url(self) -> URL:
        return database_url(self.database)


def load_settings(**flags: object) -> Settings:
    try:
        given = {name: value for name, value in flags.items() if value is not None}
        return Settings(**given)  # pyright: ignore[reportArgumentType]
    except ValidationError as error:
        raise InputError(
            f"BIDLADDER_{str(each['loc'][0]).upper()}: {each['msg']}" for each in error.errors()
        ) from None
