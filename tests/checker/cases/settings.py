from pydantic_settings import BaseSettings

from measurand import units as u
from measurand.aliases import Seconds


class Settings(BaseSettings):
    timeout: Seconds = 30.0


Settings(), Settings(timeout=5 * u.s, _env_file=".env"), Settings(timeout="30")
Settings(timeout=5 * u.min)  # E
