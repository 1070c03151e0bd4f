/* Compiles a function once for each width of vector, and picks one when the program starts. Its
 * arithmetic is the same in each, lane by lane, so results do not depend on the processor. */
#ifndef TGCD_BASE_VECTORS_H
#define TGCD_BASE_VECTORS_H

#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define WIDEST_VECTORS __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define WIDEST_VECTORS
#endif

#endif
