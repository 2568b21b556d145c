"""Universal constants of soft-SAFT, arranged as tables over powers of the reduced density r.

Lennard-Jones fluid: Johnson, Zollweg and Gubbins, Mol. Phys. 78 (1993) 591. Chain: Johnson, Müller and Gubbins,
J. Phys. Chem. 98 (1994) 6413. Association: Müller and Gubbins, Ind. Eng. Chem. Res. 34 (1995) 3662.
Quadrupole: Gubbins and Twu, Chem. Eng. Sci. 33 (1978) 863.
"""

import numpy as np

from ..arithmetic import Array

# Every digit matters: the terms cancel by four orders of magnitude.
_JOHNSON = (
    0.8623085097507421, 2.976218765822098, -8.402230115796038, 0.1054136629203555,
    -0.8564583828174598, 1.582759470107601, 0.7639421948305453, 1.753173414312048,
    2798.291772190376, -0.048394220260857657, 0.9963265197721935, -36.98000291272493,
    20.84012299434647, 83.05402124717285, -957.4799715203068, -147.7746229234994,
    63.98607852471505, 16.03993673294834, 68.05916615864377, -2791.293578795945,
    -6.245128304568454, -8116.836104958410, 14.88735559561229, -10593.46754655084,
    -113.1607632802822, -8867.771540418822, -39.86982844450543, -4689.270299917261,
    259.3535277438717, -2694.523589434903, -721.8487631550215, 172.1802063863269,
)  # fmt: skip
# The powers of 1/t that those constants multiply in a/t, in order: eight polynomial terms, then six Gaussian ones.
_POLYNOMIAL_POWERS = ((0, 0.5, 1, 2, 3), (0, 1, 2, 3), (0, 1, 2), (1,), (2, 3), (2,), (2, 3), (3,))
_GAUSSIAN_POWERS = ((3, 4), (3, 5), (3, 4), (3, 5), (3, 4), (3, 4, 5))
DENSITY_POWERS = 11


def _lennard_jones_tables() -> tuple[Array, Array]:
    constants = iter(_JOHNSON)
    polynomial = np.zeros((5, DENSITY_POWERS))
    for i, inverse_powers in enumerate(_POLYNOMIAL_POWERS, 1):
        for power in inverse_powers:
            polynomial[(0, 1, 2, 3, 0.5).index(power), i] = next(constants) / i
    # Unrolled, the recursion for G_i is (1 - F) g[0] - F (g[2] r² + g[4] r⁴ + ...).
    gaussian = np.zeros((3, DENSITY_POWERS))
    g = np.zeros(DENSITY_POWERS)
    for i, inverse_powers in enumerate(_GAUSSIAN_POWERS):
        g *= i / 3
        g[2 * i] = 1 / 6
        for power in inverse_powers:
            gaussian[power - 3] += next(constants) * g
    return polynomial, gaussian


# Rows of LJ_POLYNOMIAL multiply 1/t to the powers 0, 1, 2, 3 and 1/2; rows of LJ_GAUSSIAN, to 3, 4 and 5.
LJ_POLYNOMIAL, LJ_GAUSSIAN = _lennard_jones_tables()

# Row j multiplies t^-j, column i multiplies r^(i+1).
CONTACT = np.array([
    [0.49304346593882, 2.1528349894745, -15.955682329017, 24.035999666294, -8.6437958513990],
    [-0.47031983115362, 1.1471647487376, 37.889828024211, -84.667121491179, 39.643914108411],
    [5.0325486243620, -25.915399226419, -18.862251310090, 107.63707381726, -66.602649735720],
    [-7.3633150434385, 51.553565337453, -40.519369256098, -38.796692647218, 44.605139198378],
    [2.9043607296043, -24.478812869291, 31.500186765040, -5.3368920371407, -9.5183440180133],
]).T.copy()  # fmt: skip

# Row j multiplies t^(4-j), column i multiplies r^i.
BOND_INTEGRAL = np.array([
    [-0.03915181, 0.08450471, 0.06889053, -0.01034279, 0.0005728662],
    [-0.5915018, 0.9838141, -0.4862279, 0.1029708, -0.006919154],
    [1.908368, -3.415721, 2.124052, -0.4298159, 0.02798384],
    [-0.7957312, 0.7187330, -0.9678804, 0.2431675, -0.01644710],
    [-0.9399577, 2.314054, -0.4877045, 0.03932058, -0.001600850],
]).T[::-1] / 38400  # fmt: skip

# ln J10, ln J15 and ln K(444;555) are (QUADRUPOLE_SLOPE ln τ + QUADRUPOLE_OFFSET) · (1, r, r²).
QUADRUPOLE_SLOPE = np.array(
    [[-0.140749, 1.020604, -0.698790], [0.074849, 1.169885, -0.856655], [-0.828596, 2.577600, -1.616385]]
)
QUADRUPOLE_OFFSET = np.array(
    [[-1.222733, -0.880027, 1.278054], [-1.698853, -0.928269, 1.587957], [-4.175589, -2.484990, 2.881007]]
)
