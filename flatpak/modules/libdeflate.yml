# SPDX-License-Identifier: GPL-3.0-or-later
name: libdeflate
buildsystem: cmake-ninja
builddir: true
config-opts:
  - -DCMAKE_BUILD_TYPE=Release
  - -DCMAKE_INSTALL_LIBDIR=lib
  - -DLIBDEFLATE_BUILD_GZIP=OFF
  - -DLIBDEFLATE_BUILD_STATIC_LIB=OFF
cleanup: [/include, /lib/cmake, /lib/pkgconfig]
sources:
  - type: archive
    url: https://github.com/ebiggers/libdeflate/archive/refs/tags/v1.24.tar.gz
    sha256: ad8d3723d0065c4723ab738be9723f2ff1cb0f1571e8bfcf0301ff9661f475e8
