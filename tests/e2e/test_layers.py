"""Calls point one way. A file and its header count as one, and calls follow the includes."""

import re
import unittest
from graphlib import TopologicalSorter

from support import SOURCE

FOLDERS = ["cooperation", "lifecycle", "storage", "scheduling", "front"]  # each may use those before it


def includes_under(folder):
    graph = {}
    for path in (SOURCE / folder).rglob("*.[ch]"):
        unit = str(path.relative_to(SOURCE).with_suffix(""))
        included = set(re.findall(rf'#include "({folder}/.*)\.h"', path.read_text()))
        graph.setdefault(unit, set()).update(included - {unit})
    return graph


class Layers(unittest.TestCase):
    def test_no_files_use_each_other_in_a_circle(self):
        for folder in ("coordinator", "common/evaluate", "common/route", "common/rules"):
            graph = includes_under(folder)
            self.assertEqual(set(TopologicalSorter(graph).static_order()), set(graph))

    def test_the_search_knows_no_evaluator_and_no_label(self):
        public = {"evaluation", "insertion", "queries", "route"}
        texts = {path.name: path.read_text() for path in (SOURCE / "worker").rglob("*.[ch]")}
        used = {name for text in texts.values() for name in re.findall(r'#include "common/evaluate/(.*)\.h"', text)}
        self.assertEqual(used, public)
        self.assertEqual([name for name, text in texts.items() if re.search(r"(\.|->)labels\b", text)], [])

    def test_each_folder_of_the_coordinator_uses_only_those_before_it(self):
        def layer(unit):
            return FOLDERS.index(folder) if (folder := unit.split("/")[1]) in FOLDERS else None

        uses = [(unit, used) for unit, all_used in includes_under("coordinator").items() for used in all_used
                if layer(unit) is not None and layer(used) is not None]
        self.assertTrue(uses)
        self.assertEqual([(unit, used) for unit, used in uses if layer(used) > layer(unit)], [])
