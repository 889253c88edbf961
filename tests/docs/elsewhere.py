"""The code in the manual that examples_test.py does not run as it stands."""

DOCS = "tests/install/docs.sh"

# Blocks that another test reads from the page and runs.
# (page, language, how the block starts): (the test, its words that do so)
EXTRACTED = {
    (page, language, start): (DOCS, f"{verb} {page} {what}")
    for page, language, start, verb, what in [
        ("README.md", "sh", "build/normpack new-plugin", "run_block", "new-plugin"),
        ("docs/plugins.md", "sh", "normpack new-plugin", "run_block", "new-plugin"),
        ("docs/plugins.md", "sh", "g++", "run_block", "g++"),
        ("docs/plugins.md", "cpp", "", "extract", "cpp"),
        ("docs/plugins.md", "yaml", "", "extract", "yaml"),
        ("docs/plugins.md", "sh", "normpack test", "run_block", "test-plugin"),
        ("docs/programming/writing_algorithms.md", "cpp", "", "extract", "cpp"),
        ("docs/programming/embedding.md", "cpp", "", "extract", "cpp"),
        ("docs/programming/embedding.md", "cmake", "find_package", "extract", "cmake"),
    ]
} | {
    ("docs/python.md", "python", ""): (
        "tests/tools/python/solve_test.py",
        '"python.md"',
    ),
    **{
        ("docs/programming/python_plugins.md", language, ""): (
            "tests/tools/python/plugins_test.py",
            '(ROOT / "docs/programming/python_plugins.md").read_text()',
        )
        for language in ("sh", "python", "yaml")
    },
}

# Lines that build or install normpack, which another test has with folders of its own.
# line: (the test, its form of the line)
REPEATED = {
    "./setup.sh test": (".ci/run", "./setup.sh test"),
    "cmake --install build --prefix ~/.local": (
        "tests/install/common.sh",
        'cmake --install "${1:-$BUILD}" --prefix',
    ),
    "cmake -S . -B build -DBUILD_TESTING=OFF": (
        "tests/install/without_sources.sh",
        "rebuild sources sources all -DBUILD_TESTING=OFF",
    ),
    'cmake --build build --parallel "$(nproc)"': (
        "tests/install/common.sh",
        'cmake --build "$2/build"',
    ),
    "micromamba create --yes --file environment.yml": (
        "tools/checks/conda.sh",
        "--file environment.yml",
    ),
    "micromamba run --name normpack cmake --preset conda --fresh": (
        "tools/checks/conda.sh",
        "in_environment cmake --preset conda",
    ),
    "micromamba run --name normpack cmake --build build": (
        "tools/checks/conda.sh",
        "in_environment cmake --build",
    ),
    "(cd build && cpack -G DEB)": ("tests/install/debian.sh", "cpack -G DEB"),
    "pip install .": ("tests/install/pip.sh", "pip install --no-index ./normpack-"),
    "pip install --no-index --find-links dist normpack": (
        "tests/fresh/wheel_user.sh",
        "pip install --no-index --only-binary :all: --find-links /root/dist normpack",
    ),
    "pip wheel --no-deps git+file:///path/to/normpack": (
        "tests/install/pip.sh",
        'pip wheel --no-deps --no-cache-dir "git+file://',
    ),
    "FetchContent_Declare(normpack GIT_REPOSITORY file:///path/to/normpack GIT_TAG main)": (
        "tests/install/parent/CMakeLists.txt",
        'FetchContent_Declare(normpack GIT_REPOSITORY "${ORIGIN}" GIT_TAG main)',
    ),
} | {
    line: ("tests/install/parent/CMakeLists.txt", line)
    for line in ("include(FetchContent)", "FetchContent_MakeAvailable(normpack)")
}

# Commands that would change the machine or take minutes.
# command: what is run in its place, with {} for the command
IN_PART = {
    "./setup.sh demo": "(cmake() { :; }; export -f cmake; {} | grep 'Reward ')",
    "sudo apt install ./build/normpack_*.deb": "bash -nc '{}'",  # debian.sh unpacks it
    "tools/wheel.sh 3.11 3.13": "tools/wheel.sh --help",
    "NORMPACK_FIRST_SEED=1000 NORMPACK_SEED_COUNT=100000 build/tests/test_numbers -tc='differential*'": (
        "NORMPACK_FIRST_SEED=1000 NORMPACK_SEED_COUNT=3 build/tests/test_numbers "
        "-tc='differential*' | grep 'test cases: *[1-9]'"
    ),
    "tools/benchmark/run.sh race": "{} --help",
    "tools/benchmark/run.sh shapes": (
        '{} --help; if type -P time; then {} "004-*" --normpack "$NORMPACK"; fi'
    ),
    "tools/benchmark/run.sh median": "{} --help",
    "PYTHON=python3.12 tools/benchmark/run.sh rebalance": (
        "tools/benchmark/run.sh rebalance --help"
    ),
    "tools/benchmark/run.sh public --folder ~/instances": "{} --help",
    "tools/benchmark/run.sh select": "{} --help",
    "tools/benchmark/run.sh resources": "{} --help",
    "tools/benchmark/run.sh location": "{} --help",
    "tools/benchmark/run.sh cores": "{} --help",
    "tools/benchmark/run.sh solvers": "{} --help",
    "tools/benchmark/run.sh paper": (
        '{} --help; if type -P time; then {} knapsack_ptas --normpack "$NORMPACK"; fi'
    ),
    "tools/benchmark/run.sh capabilities": (
        '{} --help; if type -P time; then {} concave --normpack "$NORMPACK"; fi'
    ),
    "tools/benchmark/run.sh scale": (
        '{} --help; if type -P time; then {} ten-items --normpack "$NORMPACK"; fi'
    ),
}
