"""The workbench under AppTest."""

import re

from streamlit.testing.v1 import AppTest

from refi_advisor.app.case_data import from_file
from refi_advisor.app.launch import SCRIPT
from refi_advisor.schema import sample_path

_TEXT = ("title", "header", "subheader", "markdown", "caption", "info", "warning", "error")


def sample(name):
    return from_file(sample_path(name).read_bytes())


class Tab:
    """One browser tab. Every step fails on an exception in the app."""

    def __init__(self, saved=None, page="start"):
        self.app = AppTest.from_file(str(SCRIPT), default_timeout=120)
        if saved:
            self.app.query_params["case"] = saved.case_id
        self.run().visit(page)

    def run(self):
        self.app.run()
        assert not self.app.exception, (self.app.exception[0].message, self.app.exception[0].stack_trace)
        return self

    def visit(self, page, **state):
        query = dict(self.app.query_params)
        self.app.switch_page(f"views/{page}.py")
        self.app.query_params.update(query)
        for key, value in state.items():
            self.app.session_state[key.replace("_", "-")] = value
        return self.run()

    def widget(self, kind, label):
        return next(each for each in getattr(self.app, kind) if unescaped(each.label).startswith(label))

    def type(self, label, text):
        self.widget("text_input", label).set_value(text)
        return self.run()

    def choose(self, label, option):
        self.widget("selectbox", label).set_value(option)
        return self.run()

    def click(self, label=None, key=None):
        (self.app.button(key) if key else self.widget("button", label)).click()
        return self.run()

    @property
    def case(self):
        return self.app.session_state["case"]

    @property
    def text(self):
        words = [each.value for kind in _TEXT for each in getattr(self.app, kind)]
        tables = [" | ".join(row) for table in self.app.table for row in table.value.to_numpy()]
        return unescaped("\n".join([*words, *tables]))


def unescaped(markdown):
    return re.sub(r"\\(.)", r"\1", markdown).replace("\N{WORD JOINER}", "")
