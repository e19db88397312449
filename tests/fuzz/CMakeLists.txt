# A libFuzzer target for the deck and table readers. It is a project of its own, as it needs Clang and
# compiles the readers with sanitizers. docs/input.md says how to run it.
cmake_minimum_required(VERSION 3.20)
project(FizeauFuzz LANGUAGES CXX)

find_package(Boost REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(MUPARSER REQUIRED IMPORTED_TARGET muparser)
pkg_check_modules(SLEEF REQUIRED IMPORTED_TARGET sleef)

set(lib ${PROJECT_SOURCE_DIR}/../../lib)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${lib}/deck/*.cpp ${lib}/model/*.cpp)
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)

add_executable(fuzz_deck fuzz_deck.cpp ${sources})
target_compile_features(fuzz_deck PRIVATE cxx_std_20)
target_compile_definitions(fuzz_deck PRIVATE _GLIBCXX_ASSERTIONS)
target_compile_options(fuzz_deck PRIVATE -O1 -fopenmp-simd -Wno-pass-failed -gline-tables-only ${sanitizers})
target_include_directories(fuzz_deck PRIVATE ${lib})
target_link_libraries(fuzz_deck PRIVATE Boost::program_options fmt::fmt PkgConfig::MUPARSER PkgConfig::SLEEF)
target_link_options(fuzz_deck PRIVATE ${sanitizers})
