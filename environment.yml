# What builds and tests normpack, from conda-forge. See docs/install.md.
name: normpack
channels:
  - conda-forge
  - nodefaults
dependencies:
  - cmake >=3.25
  - gxx >=12
  - ninja
  - pkg-config

  - cereal
  - cli11
  - coin-or-cbc
  - expat
  - fast_float
  - fmt
  - lemon
  - libboost-devel
  - libiconv
  - libutf8proc
  - libzip
  - nanoflann
  - nlohmann_json
  - spdlog >=1.15 # or the solver may take an old one, whose own copy of fmt clashes
  - tbb-devel
  - yaml-cpp
  - zlib
  # which CBC links
  - bzip2
  - libblas
  - liblapack

  # The HiGHS and MPI plugins and the Python package, which are optional
  - highs
  - openmpi
  - pybind11
  - python >=3.11

  # The tests
  - doctest
  - jsonschema
  - pandas
  - polars
  - pyarrow
  - pytest
  - scipy
