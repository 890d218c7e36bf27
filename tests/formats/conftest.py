# SPDX-License-Identifier: GPL-3.0-or-later

import pytest

from importing import Importer


@pytest.fixture
def importer(cli, tmp_path):
    return Importer(cli, tmp_path)
