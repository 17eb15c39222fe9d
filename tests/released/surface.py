"""The public names and the command's flags, in a form that a later release can be held to."""

import inspect
from argparse import _SubParsersAction
from dataclasses import is_dataclass

import entroflux
from entroflux.cli import _parser


def signatures():
    """Each parameter as NAME:KIND=DEFAULT, in order."""

    def described(parameter):
        default = parameter.default
        shown = repr(default) if default is not parameter.empty else ""
        if inspect.isfunction(default) or is_dataclass(default):
            shown = type(default).__name__
        return f"{parameter.name}:{parameter.kind.name}={shown}".replace(" ", "")

    public = {name: getattr(entroflux, name) for name in entroflux.__all__}
    return {
        name: " ".join(map(described, inspect.signature(value).parameters.values()))
        for name, value in public.items()
        if callable(value) and not (isinstance(value, type) and issubclass(value, Exception))
    }


def flags():
    (commands,) = (each for each in _parser()._actions if isinstance(each, _SubParsersAction))
    return {
        name: " ".join(flag for action in parser._actions for flag in action.option_strings)
        for name, parser in commands.choices.items()
    }
