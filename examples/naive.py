"""A formula as the book prints it. Try `derive audit poisson.inverse_moment examples/naive.py:moment`."""

import numpy as np
from scipy.special import expi


def moment(nu):
    return (expi(nu) - np.euler_gamma - np.log(nu)) / (np.exp(nu) - 1)
