import normpack

CONFIG = {
    "problem": {
        "type": "scheduling",
        "machines": 2,
        "jobs": {"id": ["a"], "size": [1], "reward": [1200], "site": ["dock"]},
    },
    "budgets": [{"norm": "max", "limit": 1}],
}


def test_a_page_has_the_words_of_the_section_report():
    report = {"title": "Week 12", "units": {"reward": "$"}}
    page = normpack.solve({**CONFIG, "report": report}).to_html()
    assert "<title>Week 12</title>" in page
    assert "Reward $1,200, proved optimal" in page


def test_a_section_of_lists_is_not_taken_for_a_table():
    page = normpack.solve({**CONFIG, "report": {"columns": ["site"]}}).to_html()
    assert "dock" in page
    words = {"report.words": {"machine": ["person", "people"]}}
    assert "<h2>People</h2>" in normpack.solve(CONFIG, overrides=words).to_html()
