#pragma once

// PADI_POSIX is defined on systems that have file locks, fsync and fork. Only files/ cannot do
// without them.
#if (defined(__unix__) || defined(__APPLE__)) && !defined(__EMSCRIPTEN__)
#define PADI_POSIX
#endif
