# SPDX-License-Identifier: GPL-3.0-or-later
name: edflib
buildsystem: simple
build-commands:
  - cc $CFLAGS $LDFLAGS -O2 -shared -fPIC -D_LARGEFILE64_SOURCE -D_LARGEFILE_SOURCE
    -Wl,-soname,libedf.so -o libedf.so edflib.c
  - install -D -t /app/lib libedf.so
  - install -D -m 644 -t /app/include edflib.h
cleanup: [/include]
sources:
  - type: archive
    url: https://www.teuniz.net/edflib/edflib_126.tar.gz
    sha256: e9e37aa561fa094cb759b4da6d4741f0092d7851a375ee877c18f993150443a8
