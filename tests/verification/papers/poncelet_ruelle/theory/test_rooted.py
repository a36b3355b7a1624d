import verification


def test_prooted_is_the_probability_with_a_sink_above_the_site():
    ranges = {"y": [1, 3], "v": [5, 6]}
    sites = "probability(3@0,y omega@0,v; uhp-closed)"
    assert verification.check("Prooted(3, y, v)", "Sites", define={"Sites": sites}, ranges=ranges)
    assert not verification.check("Prooted(2, y, v)", "Sites", define={"Sites": sites}, ranges=ranges)


def test_the_released_claim_with_prooted_passes_and_is_now_exact():
    added = "2(v^2+y^2)/(v^2-y^2)^2 + (log((v-y)/(v+y)) + 2 y v/(v+y)^2)/y^2"
    result = verification.check(
        "Prooted(2, y, v) - P2",
        f"Far - P1 ({added})/4",
        order=2,
        symbols=["v"],
        conditions=["v > y"],
        define={"Far": "correlator(2@0,y; uhp-closed)"},
    )
    assert (result.verdict, result.evidence) == ("pass", "exact")
