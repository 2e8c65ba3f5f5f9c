import lhfa_core


def test_the_public_names():
    released = {
        "Config",
        "LhfaError",
        "Result",
        "__version__",
        "analyze",
        "bulk_fluxes",
        "compare_fluxes",
        "compare_schemes",
        "fit_profiles",
        "read_config",
        "run_batch",
    }
    assert set(lhfa_core.__all__) == released
    assert all(getattr(lhfa_core, name) for name in released)
