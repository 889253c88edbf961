add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion)
# Fused multiply-adds round differently, and a run should give the same answer on every processor.
add_compile_options(-ffp-contract=off)
# For programs too, so that they can share a precompiled header with the libraries.
add_compile_options(-fPIC -fno-semantic-interposition)
# A unit includes its sources by their full paths, which ccache must not find in __FILE__.
add_compile_options("-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=")
if(NORMPACK_WERROR)
  add_compile_options(-Werror)
endif()
if(NORMPACK_SANITIZE)
  add_compile_options(-fsanitize=${NORMPACK_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${NORMPACK_SANITIZE})
endif()
