cmake_minimum_required(VERSION 3.20)
project(appulse VERSION 0.1.0 LANGUAGES C
  DESCRIPTION "When orbiting bodies meet, and how likely a hit is")

option(APPULSE_TESTS "Build the tests" OFF)
option(APPULSE_BENCH "Build the benchmarks" OFF)
option(APPULSE_PYTHON "Build the Python package" OFF)
option(APPULSE_SANITIZE "Build with ASan and UBSan" OFF)
option(APPULSE_WERROR "Treat warnings as errors" OFF)

include(cmake/compiler.cmake)
include(cmake/sources.cmake)

find_package(PkgConfig REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS C)
pkg_check_modules(ERFA REQUIRED IMPORTED_TARGET erfa)
pkg_check_modules(EXPAT REQUIRED IMPORTED_TARGET expat)
pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET libcjson)
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET zlib)
pkg_check_modules(NETTLE REQUIRED IMPORTED_TARGET nettle)

# libappulse, static and shared from the same objects.
appulse_sources(core_sources src/arith src/gauss src/orbit src/moid src/meet src/screen src/collide src/risk)
add_library(appulse_objects OBJECT ${core_sources})
target_include_directories(appulse_objects PUBLIC include src)
target_link_libraries(appulse_objects PUBLIC PkgConfig::ERFA OpenMP::OpenMP_C m)

add_library(appulse STATIC)
add_library(appulse_shared SHARED)
target_link_libraries(appulse PUBLIC $<BUILD_INTERFACE:appulse_objects>)
target_link_libraries(appulse_shared PRIVATE appulse_objects)
set_target_properties(appulse_shared PROPERTIES OUTPUT_NAME appulse VERSION ${PROJECT_VERSION} SOVERSION 0)

# libappulse-io: the readers, the jobs and the reports. They use names of libappulse that it does not export, so
# the shared library has a hidden copy of what it needs from the static one.
appulse_sources(io_sources src/formats src/jobs src/report)
list(FILTER io_sources EXCLUDE REGEX /src/jobs/airy/)
add_library(appulse_io_objects OBJECT ${io_sources})
target_link_libraries(appulse_io_objects PUBLIC appulse PkgConfig::EXPAT PkgConfig::CJSON PkgConfig::ZLIB
  PkgConfig::NETTLE)

add_library(appulse_io STATIC)
add_library(appulse_io_shared SHARED)
target_link_libraries(appulse_io PUBLIC $<BUILD_INTERFACE:appulse_io_objects> appulse)
target_link_libraries(appulse_io_shared PRIVATE appulse_io_objects INTERFACE appulse_shared)
target_link_options(appulse_io_shared PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(appulse_io appulse_io_shared PROPERTIES OUTPUT_NAME appulse-io)
set_target_properties(appulse_io_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)

# Unloading either would take OpenMP's run-time from under its idle threads.
foreach(library appulse_shared appulse_io_shared)
  target_link_options(${library} PRIVATE LINKER:-z,nodelete)
endforeach()

add_subdirectory(src/airy)

# The one job that needs MPFR. Only the program and the Python package link it.
appulse_sources(airy_job_sources src/jobs/airy)
add_library(appulse_airy_job STATIC ${airy_job_sources})
target_link_libraries(appulse_airy_job PUBLIC appulse_io appulse_airy)

add_subdirectory(cli)
if(NOT SKBUILD) # a wheel holds only the package and the program
  add_subdirectory(packaging)
endif()
if(APPULSE_PYTHON OR ((APPULSE_TESTS OR APPULSE_BENCH) AND NOT CMAKE_CROSSCOMPILING))
  add_subdirectory(python)
endif()

if(APPULSE_TESTS)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(tests)
endif()
if(APPULSE_BENCH)
  add_subdirectory(bench)
endif()
