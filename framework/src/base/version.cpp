#include "normpack/normpack.hpp"

namespace normpack {

std::string_view version() { return NORMPACK_VERSION; }

}  // namespace normpack
