# SPDX-License-Identifier: GPL-3.0-or-later
name: hdf5
buildsystem: cmake-ninja
builddir: true
config-opts:
  - -DCMAKE_BUILD_TYPE=Release
  - -DBUILD_STATIC_LIBS=OFF
  - -DBUILD_TESTING=OFF
  - -DHDF5_BUILD_EXAMPLES=OFF
  - -DHDF5_BUILD_HL_LIB=OFF
  - -DHDF5_BUILD_TOOLS=OFF
  - -DHDF5_BUILD_UTILS=OFF
  - -DHDF5_ENABLE_SZIP_SUPPORT=OFF
  # Other programs' files are compressed.
  - -DHDF5_ENABLE_Z_LIB_SUPPORT=ON
cleanup: [/bin, /cmake, /include, /lib/cmake, /lib/pkgconfig, /share]
sources:
  - type: archive
    url: https://github.com/HDFGroup/hdf5/archive/refs/tags/hdf5-1.14.6.tar.gz
    sha256: 6df53f84376d87e96eeb255703e3b1a348fc08a48e06e37053f1bfb379970189
