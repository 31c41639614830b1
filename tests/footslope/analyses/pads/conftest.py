import pytest

import footslope as fs


@pytest.fixture(scope="session")
def clay():
    return fs.Case(soil=fs.Soil(su=10, gamma=0), footing=fs.Footing(width=2, shape="square"))


@pytest.fixture(scope="session")
def square(clay):
    return fs.bounds(clay)


@pytest.fixture(scope="session")
def circle(clay):
    return fs.bounds(clay.with_values({"footing.shape": "circle"}), tolerance=0.15)
