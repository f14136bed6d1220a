"""Every process that the service offers. A new model is one subpackage and one line here."""

from models.fit.processes import SIRM_FIT
from models.macro.processes import RAMSEY, SIR_MACRO
from models.process import Process
from models.pulse.processes import PULSE_SEARCH, SEIRS_SOLOW
from models.seir.processes import SEIR
from models.stirm.processes import STIRM
from models.sweep.processes import SWEEP

PROCESSES: dict[str, Process] = {
    process.id: process
    for process in (
        PULSE_SEARCH,
        SEIRS_SOLOW,
        RAMSEY,
        SIR_MACRO,
        SEIR,
        STIRM,
        SIRM_FIT,
        SWEEP,
    )
}
