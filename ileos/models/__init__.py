"""The equations of state. A new model is one more line in the registry."""

from ..errors import InputError
from . import gc_eos, patel_teja, soft_saft, tpc_psaft
from .model import Model, Parameter
from .records import ORIGINS, Record

REGISTRY: dict[str, Model] = {
    model.name: model
    for model in (
        soft_saft.MODEL,
        tpc_psaft.MODEL,
        gc_eos.MODEL,
        patel_teja.MODEL,
    )
}
MODELS = tuple(REGISTRY)


def spelling(name: object) -> str:
    """Reduce the name of a model or an option to its letters, so that case and punctuation do not matter."""
    return "".join(filter(str.isalnum, str(name).lower()))


def parse_model(name: str) -> Model:
    """Return the model called ``name``."""
    for model in REGISTRY.values():
        if spelling(name) == spelling(model.name):
            return model
    hint = ' Peng-Robinson is an option of "patel-teja": eos="peng-robinson".' if "robinson" in spelling(name) else ""
    raise InputError(f"Unknown model {name!r}. Choose from {', '.join(REGISTRY)}.{hint}")


__all__ = ["MODELS", "ORIGINS", "REGISTRY", "Model", "Parameter", "Record", "parse_model", "spelling"]
