"""A solve neither depends on those before it, nor waits for those beside it."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from entroflux import Scenario, load, solve
from entroflux.lazy import cached_property


def test_scs_gives_the_same_digits_whatever_was_solved_before():
    scenario = Scenario(solver="scs", bounds={"EX_o2_e": (-2.7, 1000)}, c={"PGI": 4.2})
    first = solve(load("e_coli_core"), scenario).flux
    used = load("e_coli_core")
    for oxygen in (-17.3, -0.4, -9.1):
        solve(used, Scenario(bounds={"EX_o2_e": (oxygen, 0), "EX_glc__D_e": (-13.7, 0)}))
    assert solve(used, scenario).flux.tolist() == first.tolist()


def test_two_instances_work_a_property_out_at_once():
    both_inside = Barrier(2, timeout=10)

    class Slow:
        @cached_property
        def value(self):
            return both_inside.wait()

    pair = Slow(), Slow()
    with ThreadPoolExecutor(2) as pool:
        found = [*pool.map(lambda each: each.value, pair)]
    assert sorted(found) == [0, 1]
    assert [each.value for each in pair] == found
