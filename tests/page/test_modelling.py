"""A researcher's first moves, each one step for Undo."""

from playwright.sync_api import expect


def test_a_gene_a_pathway_and_a_medium(app):
    page = app.open().page

    def press(name):
        app.at_rest()
        page.get_by_role("button", name=name, exact=True).click()

    def grows(rate):
        app.shows(rate, "#objective-value", relative=1e-3)

    app.type_into("#map-footer .search", "pgi")
    press("Knock out")
    expect(page.locator("#changes")).to_contain_text("Gene knocked out: pgi")
    grows(0.8632)
    press("Undo")

    app.show_panel("editor")
    press("Add reactions")
    page.fill("#added-text", "FREE: adp_c + pi_c + h_c --> atp_c + h2o_c [0, 8.39]\nB: x --> y")
    expect(page.locator("#added-verdict-body")).to_contain_text("2 reactions can be added")
    page.click("#added-add")
    grows(0.9166)  # As with no maintenance.
    press("Undo")
    grows(0.8739)

    press("Medium…")
    page.locator('[data-panel="editor"] .choice select').nth(1).select_option("EX_ac_e")
    press("Swap")
    grows(0.1733)
    expect(page.locator('#sidebar [data-bound="EX_ac_e"]')).to_be_visible()
    press("Undo")
    grows(0.8739)
    expect(page.locator("#changes")).to_be_empty()
