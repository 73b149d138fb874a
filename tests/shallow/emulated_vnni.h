/* The few AVX-512 intrinsics of the kernel, in plain C, so that any processor with AVX2 can test that path. */

#include <immintrin.h>
#include <stdint.h>
#include <string.h>

#define RH_EMULATE_VNNI

typedef union {
    int32_t sums[16];
    uint8_t inputs[64];
    int8_t weights[64];
} Emulated;

static inline Emulated emulated_all(int32_t value) {
    Emulated found;
    for (int i = 0; i < 16; i++) found.sums[i] = value;
    return found;
}

static inline Emulated emulated_load(const void *from) {
    Emulated found;
    return *(Emulated *)memcpy(&found, from, sizeof found);
}

static __attribute__((noinline, unused)) Emulated emulated_dot(Emulated sums, Emulated inputs, Emulated weights) {
    for (int i = 0; i < 64; i++) sums.sums[i / 4] += inputs.inputs[i] * weights.weights[i];
    return sums;
}

#define __m512i Emulated
#define _mm512_setzero_si512() emulated_all(0)
#define _mm512_set1_epi32 emulated_all
#define _mm512_loadu_si512 emulated_load
#define _mm512_storeu_si512(to, value) memcpy(to, &(value), 64)
#define _mm512_dpbusd_epi32 emulated_dot
