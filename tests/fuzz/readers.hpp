#pragma once

#include <cstddef>
#include <cstdint>

// Each reads the bytes as a file, as a libFuzzer target does, and returns 0. A refusal is fine; any
// other exception is a finding. None opens a file.
extern "C" {
int fuzz_table(const std::uint8_t* data, std::size_t size);
int fuzz_config(const std::uint8_t* data, std::size_t size);
int fuzz_json(const std::uint8_t* data, std::size_t size);
int fuzz_xlsx(const std::uint8_t* data, std::size_t size);
int fuzz_ods(const std::uint8_t* data, std::size_t size);
int fuzz_pabulib(const std::uint8_t* data, std::size_t size);
int fuzz_dimacs(const std::uint8_t* data, std::size_t size);
int fuzz_result(const std::uint8_t* data, std::size_t size);
}
