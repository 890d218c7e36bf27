# SPDX-License-Identifier: GPL-3.0-or-later
name: libserialport
config-opts: [--disable-static]
cleanup: [/include, /lib/pkgconfig]
sources:
  - type: archive
    url: https://sigrok.org/download/source/libserialport/libserialport-0.1.2.tar.gz
    sha256: 5deb92b5ca72c0347b07b786848350deca2dcfd975ce613b8e0e1d947a4b4ca9
