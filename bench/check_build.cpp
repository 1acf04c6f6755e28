// Names the compiler if this build is fit for measuring, and fails if it is not.

#include <cstdio>

int main() {
#if !defined(NDEBUG) || defined(_GLIBCXX_ASSERTIONS) || defined(_GLIBCXX_DEBUG)
    std::fputs("This build has assertions on. Measure a Release build.\n", stderr);
    return 2;
#elif !defined(__OPTIMIZE__) || defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
    std::fputs("This build is unoptimised or has a sanitizer. Measure a Release build.\n", stderr);
    return 2;
#elif defined(__clang__)
    std::printf("clang++ %d.%d\n", __clang_major__, __clang_minor__);
#else
    std::printf("g++ %d.%d\n", __GNUC__, __GNUC_MINOR__);
#endif
}
