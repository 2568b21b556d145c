"""A page keeps its view and its work through reloads, lost messages, lost connections and restarts."""

import pytest
from playwright.sync_api import expect

from harness.server import DASHBOARD, Server, free_port
from ileos_dashboard.views import TITLES

DATA = "view=data&models=patel-teja"
MARK, IS_NEW_PAGE = "window.marked = true", "!window.marked && window.ileos?.settled()"
NO_STORAGE = """for (const name of ["sessionStorage", "localStorage"]) {
    Object.defineProperty(window, name, {get() { throw new DOMException("Denied", "SecurityError") }})
}"""
FILL_STORAGE = """() => {
    for (let size = 2 ** 22, key = 0; size >= 1; ) {
        try { sessionStorage.setItem(key++, "0".repeat(size)) } catch { size /= 2 }
    }
}"""
# Lets a test lose the messages to the server that match `window.lose`, and close the socket.
TAP_SOCKET = """
const send = WebSocket.prototype.send
let frames = []
WebSocket.prototype.send = function (frame) {
    window.socket = this
    if (frames.push(frame) < 3) return
    if (window.lose?.(frames[2])) window.lostMessages = (window.lostMessages ?? 0) + 1
    else frames.forEach((each) => send.call(this, each))
    frames = []
}"""
SLOW = {"offline": False, "latency": 300, "downloadThroughput": 200_000, "uploadThroughput": 50_000}


def button(visitor, name):
    return visitor.page.get_by_role("button", name=name, exact=isinstance(name, str) and name[0].isupper())


def upload(visitor):
    button(visitor, "Try the example").click()
    visitor.settle()


def upload_and_fit(visitor):
    upload(visitor)
    button(visitor, "fit to your").click()
    visitor.page.wait_for_url("**parameters=user*")
    return visitor.settle().page.url, visitor.source("curve:patel-teja")


def work(visitor):
    """Return what the page says that it keeps."""
    if not button(visitor, "Your work").count():
        return []
    button(visitor, "Your work").click()
    items = visitor.settle().page.get_by_role("dialog").get_by_role("listitem").all_inner_texts()
    visitor.page.keyboard.press("Escape")
    visitor.settle()
    return items


def with_script(visit, script, query=DATA):
    visitor = visit(None)
    visitor.page.add_init_script(script)
    return visitor.load(query)


def test_work_survives_a_reload_stays_private_and_can_be_forgotten(visit):
    visitor = visit(DATA)
    before = upload_and_fit(visitor)
    visitor.page.reload()
    assert (visitor.settle().page.url, visitor.source("curve:patel-teja")) == before
    assert work(visitor) == ["24 measured points", "1 fitted system"]
    assert visitor.page.get_by_role("alert").count() == 0

    other = visit(visitor.page.url.partition("?")[2])
    assert work(other) == []
    assert other.source("curve:patel-teja") != before[1]

    button(visitor, "Your work").click()
    assert visitor.settle().violations() == []
    button(visitor, "Forget my work").click()
    assert visitor.settle().page.evaluate("sessionStorage.length") == 0
    assert visitor.source("curve:patel-teja") == other.source("curve:patel-teja")
    visitor.page.reload()
    assert work(visitor.settle()) == []


def test_the_page_and_its_work_come_back_after_a_restart_with_two_workers(visit):
    command = (*DASHBOARD, "--port", str(free_port()))
    with Server(command) as server:
        visitor = visit(DATA, url=server.url)
        before = upload_and_fit(visitor)
        visitor.page.evaluate(MARK)
    expect(visitor.page.get_by_role("alert")).to_contain_text("Reconnecting")
    with Server((*command, "--workers", "2")) as server:
        visitor.page.wait_for_function(IS_NEW_PAGE)
        assert (visitor.settle().page.url, visitor.source("curve:patel-teja")) == before
        assert work(visitor) == ["24 measured points", "1 fitted system"]
        assert "Traceback" not in server.log
        visitor.page.close()
    visitor.faults[:] = [fault for fault in visitor.faults if "net::ERR_" not in fault]


def test_with_storage_off_the_page_warns_first_and_still_carries_work_over_a_lost_connection(visit):
    visitor = with_script(visit, NO_STORAGE + TAP_SOCKET)
    warning = visitor.page.get_by_role("status").filter(has_text="store nothing")
    expect(warning).to_contain_text("would lose what you upload")
    upload(visitor)
    expect(warning).to_contain_text("would lose your points")
    visitor.page.evaluate(f"{MARK}, socket.close()")
    visitor.page.wait_for_function(IS_NEW_PAGE)
    assert work(visitor.settle()) == ["24 measured points"]
    assert visitor.page.evaluate("history.state") is None


def test_with_storage_full_the_page_says_so_and_asks_before_a_reload(visit):
    visitor = visit(DATA)
    visitor.page.evaluate(FILL_STORAGE)
    upload(visitor)
    expect(visitor.page.get_by_role("status").filter(has_text="is full")).to_contain_text("would lose your points")
    with visitor.page.expect_event("dialog") as asked:
        visitor.page.evaluate("setTimeout(() => location.reload())")
    assert asked.value.type == "beforeunload"
    asked.value.dismiss()


def test_a_lost_message_is_sent_again_and_one_that_is_never_answered_is_given_up(visit):
    visitor = with_script(visit, TAP_SOCKET, "models=patel-teja")
    page, slider = visitor.page, visitor.page.get_by_role("slider", name="Temperature", exact=True)
    page.clock.install()
    page.evaluate("() => { window.lose = (text) => text.includes('changes') && !window.lostMessages }")
    slider.press("ArrowRight")
    page.wait_for_url("**T=334.15*")
    assert page.evaluate("lostMessages") == 1

    page.evaluate(f"() => {{ {MARK}; window.lose = (text) => text.includes('changes') }}")
    slider.press("ArrowRight")
    for seconds in (4, 7, 13, 25):
        page.clock.fast_forward(1000 * seconds)
    page.wait_for_function(IS_NEW_PAGE)
    assert slider.input_value() == "334.15"


@pytest.mark.parametrize("dark", [False, True])
def test_every_view_loads_and_its_header_answers(visit, dark):
    """Your data is loaded most: its header once sent the system's theme too early, and then waited for ever."""
    visitor = visit(None, dark=dark)
    for number, view in enumerate([*TITLES, *["data"] * 3 * dark]):
        if number == len(TITLES) - 1:
            network = visitor.page.context.new_cdp_session(visitor.page)
            network.send("Network.enable")
            network.send("Network.emulateNetworkConditions", SLOW)
        visitor.load(f"view={view}")
        theme = button(visitor, "Dark")
        expect(theme).to_have_attribute("aria-pressed", str(dark).lower())
        theme.click()
        expect(theme).to_have_attribute("aria-pressed", str(not dark).lower())
        # Nothing had to be sent again.
        assert visitor.page.evaluate("ileos.headerLine.serial") == 1 + dark
