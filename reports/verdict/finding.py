"""Looking a finding up by its code."""

from typing import Any


def messages(results: Any, code: str) -> list[str]:
    return [warning.message for warning in results.typed.warnings if warning.code == code]
