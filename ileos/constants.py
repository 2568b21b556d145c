"""Physical constants and the limits of the library, in SI units."""

BOLTZMANN = 1.380649e-23
AVOGADRO = 6.02214076e23
R = BOLTZMANN * AVOGADRO
VACUUM_PERMITTIVITY = 8.8541878128e-12
ATMOSPHERE = 101325.0
ZERO_CELSIUS = 273.15

MIN_TEMPERATURE = 200.0
MAX_TEMPERATURE = 2000.0
MAX_PRESSURE = 100e6

# A binary parameter with a temperature slope has its stated value here.
REFERENCE_TEMPERATURE = 333.15
