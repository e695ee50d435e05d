"""Run axe-core on a page, and report what is ours to mend."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

# A rule, and the elements of Streamlit's own markup that break it.
STREAMLITS_OWN = [
    # In the menu, Streamlit wraps the pages under More in a div inside its list.
    ("list", "[data-testid=stSidebarNavItems]"),
    ("listitem", "[data-testid=stSidebarNavItems] > div li"),
    # An editable table's column of tick boxes has no title.
    ("empty-table-header", "[data-testid=stDataFrame] th[aria-colindex='1']"),
    # The uploader's drop zone has a label and the role of a mere wrapper.
    ("presentation-role-conflict", "[data-testid=stFileUploaderDropzone]"),
]
_MATCHES = "([target, selectors]) => selectors.some((one) => document.querySelector(target)?.matches(one))"


def violations(page) -> list[str]:
    """Each is a rule, an element and the reason. The page should have settled."""
    # The browser fetches a kind of widget only when it first meets one.
    expect(page.get_by_test_id("stSkeleton")).to_have_count(0)
    return [
        f"{rule['id']}: {node['html'][:200]} {' '.join(node['failureSummary'].split())}"
        for rule in Axe().run(page).response["violations"]
        for node in rule["nodes"]
        if not _is_streamlits(page, rule["id"], node["target"][0])
    ]


def _is_streamlits(page, rule, target):
    # A list is a path into a shadow root, and only our components have those.
    selectors = [selector for name, selector in STREAMLITS_OWN if name == rule]
    return isinstance(target, str) and page.evaluate(_MATCHES, [target, selectors])
