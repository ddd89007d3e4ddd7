"""Typing into a table, which is a canvas with an editor that opens over the selected cell."""

NEXT_FRAMES = "async () => { for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame); }"


def open_editor(page):
    page.keyboard.press("Enter")
    return editor_of(page)


def editor_of(page):
    return page.locator("#portal").locator("input, textarea")


def commit(editor):
    """The table learns of each key a moment later, so an Enter that follows at once could save the text before it."""
    editor.page.wait_for_timeout(200)
    editor.page.evaluate(NEXT_FRAMES)
    editor.press("Enter")
    editor.wait_for(state="detached")


def type_over(page, text):
    editor = open_editor(page)
    editor.fill(text)
    commit(editor)
