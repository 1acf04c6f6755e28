#pragma once

// PADI_POSIX is defined where there are file locks, fsync and fork. Only files/ needs them.
#if (defined(__unix__) || defined(__APPLE__)) && !defined(__EMSCRIPTEN__)
#define PADI_POSIX
#endif
