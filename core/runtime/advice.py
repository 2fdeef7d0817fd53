"""Messages that advise a change of setting, in words that suit any caller."""

from __future__ import annotations


class Advice(str):
    """The text of an error or a warning, with the `setting` that it asks the user to change."""

    setting = ""


def about(setting: str, text: str) -> Advice:
    """Mark a finished message. An algorithm adds its parameter of that name, if it has one."""
    advice = Advice(text)
    advice.setting = setting
    return advice


def setting_of(message: object) -> str:
    """Return the setting that a message is about, or nothing."""
    return message.setting if isinstance(message, Advice) else ""
