# SPDX-License-Identifier: GPL-3.0-or-later
# Builds the plugin against an installed Entrain, and installs it for this user.

PLUGIN = my-belt.so
CFLAGS ?= -O2 -Wall
XDG_DATA_HOME ?= $(HOME)/.local/share

$(PLUGIN):

%.so: %.c
	$(CC) $(CFLAGS) -shared -fPIC -o $@ $< $(shell pkg-config --cflags --libs entrain-plugin)

install: $(PLUGIN)
	install -D $< "$(XDG_DATA_HOME)/entrain/plugins/$<"

.PHONY: install
