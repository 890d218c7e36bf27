# SPDX-License-Identifier: GPL-3.0-or-later
name: qhull
buildsystem: cmake-ninja
builddir: true
config-opts:
  - -DCMAKE_BUILD_TYPE=Release
  # CMake 4 refuses the older version that qhull asks for.
  - -DCMAKE_POLICY_VERSION_MINIMUM=3.5
cleanup: [/bin, /include, /lib/cmake, /lib/pkgconfig, /share]
sources:
  - type: archive
    url: http://www.qhull.org/download/qhull-2020-src-8.0.2.tgz
    sha256: b5c2d7eb833278881b952c8a52d20179eab87766b00b865000469a45c1838b7e
