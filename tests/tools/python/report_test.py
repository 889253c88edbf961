import normpack
import pytest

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


@pytest.mark.filterwarnings("ignore:.*has 2 of the 2 runs already")
def test_a_sweep_has_those_words_and_keeps_its_rows_under_a_new_title(tmp_path):
    files = {"output": tmp_path / "s.csv", "report": tmp_path / "s.html"}
    tables = []
    for title in ("Week 12", "Week 13"):
        config = {**CONFIG, "report": {"title": title, "words": {"reward": "revenue"}}}
        normpack.sweep(config, "budgets.0.limit", [0, 1], **files)
        page = files["report"].read_text(encoding="utf-8")
        assert f"<title>{title}</title>" in page
        assert "How the revenue moves with <bdi>the limit on max</bdi>" in page
        tables.append(files["output"].read_bytes())
    assert tables[0] == tables[1]
