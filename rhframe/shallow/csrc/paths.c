/* The matrix product for each kind of processor, and the choice among them. */

#include "passes.h"

#if defined(__x86_64__) || defined(_M_X64)
#define X86
#elif defined(__aarch64__) || defined(_M_ARM64)
#define ARM
#endif

/* Calls `tile` on four rows at a time, and then on each row that is left, for every `columns` outputs. */
#define EACH_TILE(tile, columns)                                                                                  \
    for (int first = 0; first < product->outputs; first += columns) {                                             \
        const int8_t *panel = (const int8_t *)product->weights + (size_t)first * product->depth;                  \
        int row = 0, depth = product->depth, width = product->width;                                              \
        for (; row + 4 <= count; row += 4) tile(4, panel, rows + row * depth, depth, sums + row * width + first, width); \
        for (; row < count; row++) tile(1, panel, rows + row * depth, depth, sums + row * width + first, width);  \
    }
#define TILE_ARGUMENTS const int count, const int8_t *panel, const uint8_t *rows, int depth, int32_t *sums, int width
/* Compilers keep a tile's sums in registers only if each has a name. */
#define EACH_ROW(work) work(0) if (count > 1) { work(1) work(2) work(3) }

#if defined(X86) || defined(ARM)
/* Panels of 16 outputs. In a panel, each output's weights for four inputs lie together. */
static void *pack_panels(const int8_t *weights, const Product *product) {
    int8_t *packed = aligned_zeros(product->width, product->depth);
    for (size_t input = 0; packed && input < (size_t)product->inputs; input++)
        for (size_t output = 0; output < (size_t)product->outputs; output++)
            packed[output / 16 * 16 * product->depth + input / 4 * 64 + output % 16 * 4 + input % 4] =
                weights[input * product->outputs + output];
    return packed;
}

PASS int32_t four_bytes(const uint8_t *bytes) {
    int32_t value;
    memcpy(&value, bytes, sizeof value);
    return value;
}
#endif

#ifdef X86
#include <immintrin.h>

#ifdef _MSC_VER
#include <intrin.h>
#define AVX2
#define VNNI
static int has(unsigned saved, int in_ebx, int in_ecx) {
    int found[4];
    __cpuid(found, 1);
    if (!(found[2] & 1 << 27) || (_xgetbv(0) & saved) != saved) return 0;
    __cpuidex(found, 7, 0);
    return (found[1] & in_ebx) == in_ebx && (found[2] & in_ecx) == in_ecx;
}
static int avx2_usable(void) { return has(0x06, 1 << 5, 0); }
static int vnni_usable(void) { return has(0xE6, 1 << 16 | 1 << 30, 1 << 11); }
#else
#define AVX2 __attribute__((target("avx2")))
static int avx2_usable(void) { return __builtin_cpu_supports("avx2"); }
#ifdef RH_EMULATE_VNNI /* For tests, on a processor that lacks the instructions. */
#define VNNI AVX2
#define vnni_usable avx2_usable
#else
#define VNNI __attribute__((target("avx512f,avx512bw,avx512vnni")))
static int vnni_usable(void) { return __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vnni"); }
#endif
#endif

AVX2 PASS __m256i avx2_dot(__m256i sums, __m256i first, __m256i second, const int8_t *weights) {
    __m256i pairs = _mm256_add_epi16(_mm256_maddubs_epi16(first, _mm256_loadu_si256((const __m256i *)weights)),
                                     _mm256_maddubs_epi16(second, _mm256_loadu_si256((const __m256i *)(weights + 64))));
    sums = _mm256_add_epi32(sums, _mm256_madd_epi16(pairs, _mm256_set1_epi16(1)));
#ifdef __GNUC__
    __asm__("" : "+x"(sums)); /* Or GCC copies each sum to another register in every round. */
#endif
    return sums;
}

AVX2 PASS void avx2_tile(TILE_ARGUMENTS) {
    __m256i a0, a1, a2, a3, b0, b1, b2, b3;
    a0 = a1 = a2 = a3 = b0 = b1 = b2 = b3 = _mm256_setzero_si256();
#define ADD(row) {                                                                                                \
        __m256i first = _mm256_set1_epi32(four_bytes(rows + row * depth + at));                                   \
        __m256i second = _mm256_set1_epi32(four_bytes(rows + row * depth + at + 4));                              \
        a##row = avx2_dot(a##row, first, second, panel);                                                          \
        b##row = avx2_dot(b##row, first, second, panel + 32);                                                     \
    }
#define STORE(row)                                                                                                \
    _mm256_storeu_si256((__m256i *)(sums + row * width), a##row);                                                 \
    _mm256_storeu_si256((__m256i *)(sums + row * width + 8), b##row);
    for (size_t at = 0; at < (size_t)depth; at += 8, panel += 128) { EACH_ROW(ADD) }
    EACH_ROW(STORE)
#undef ADD
#undef STORE
}

AVX2 static void avx2_multiply(const Product *product, const uint8_t *rows, int count, int32_t *sums) {
    EACH_TILE(avx2_tile, 16)
}
DEFINE_PATH(avx2, AVX2, pack_panels)

VNNI PASS __m512i vnni_dot(__m512i sums, __m512i inputs, __m512i weights) {
#if defined(__GNUC__) && !defined(RH_EMULATE_VNNI)
    /* With the intrinsic, GCC 12 copies each sum to another register and back. */
    __asm__("vpdpbusd %2, %1, %0" : "+v"(sums) : "v"(inputs), "v"(weights));
    return sums;
#else
    return _mm512_dpbusd_epi32(sums, inputs, weights);
#endif
}

VNNI PASS void vnni_tile(TILE_ARGUMENTS) {
    __m512i a0, a1, a2, a3, b0, b1, b2, b3, c0, c1, c2, c3, d0, d1, d2, d3;
    a0 = a1 = a2 = a3 = b0 = b1 = b2 = b3 = c0 = c1 = c2 = c3 = d0 = d1 = d2 = d3 = _mm512_setzero_si512();
#define ADD(row) {                                                                                                \
        __m512i inputs = _mm512_set1_epi32(four_bytes(rows + row * depth + at));                                  \
        a##row = vnni_dot(a##row, inputs, a);                                                                     \
        b##row = vnni_dot(b##row, inputs, b);                                                                     \
        c##row = vnni_dot(c##row, inputs, c);                                                                     \
        d##row = vnni_dot(d##row, inputs, d);                                                                     \
    }
#define STORE(row)                                                                                                \
    _mm512_storeu_si512(sums + row * width, a##row);                                                              \
    _mm512_storeu_si512(sums + row * width + 16, b##row);                                                         \
    _mm512_storeu_si512(sums + row * width + 32, c##row);                                                         \
    _mm512_storeu_si512(sums + row * width + 48, d##row);
    for (size_t at = 0; at < (size_t)depth; at += 4, panel += 64) {
        __m512i a = _mm512_loadu_si512(panel), b = _mm512_loadu_si512(panel + 16 * depth);
        __m512i c = _mm512_loadu_si512(panel + 32 * depth), d = _mm512_loadu_si512(panel + 48 * depth);
        EACH_ROW(ADD)
    }
    EACH_ROW(STORE)
#undef ADD
#undef STORE
}

VNNI static void vnni_multiply(const Product *product, const uint8_t *rows, int count, int32_t *sums) {
    EACH_TILE(vnni_tile, 64)
}
DEFINE_PATH(vnni, VNNI, pack_panels)
#endif

#ifdef ARM
#include <arm_neon.h>

static int neon_usable(void) { return 1; }

PASS int32x4_t neon_dot(int32x4_t sums, int8x16_t first, int8x16_t second, const int8_t *weights) {
    int8x16_t early = vld1q_s8(weights), late = vld1q_s8(weights + 64);
#ifdef __ARM_FEATURE_DOTPROD
    return vdotq_s32(vdotq_s32(sums, first, early), second, late);
#else
    int16x8_t low = vmlal_s8(vmull_s8(vget_low_s8(first), vget_low_s8(early)), vget_low_s8(second), vget_low_s8(late));
    int16x8_t high = vmlal_high_s8(vmull_high_s8(first, early), second, late);
    return vpadalq_s16(sums, vpaddq_s16(low, high));
#endif
}

PASS void neon_tile(TILE_ARGUMENTS) {
    int32x4_t a0, a1, a2, a3, b0, b1, b2, b3, c0, c1, c2, c3, d0, d1, d2, d3;
    a0 = a1 = a2 = a3 = b0 = b1 = b2 = b3 = c0 = c1 = c2 = c3 = d0 = d1 = d2 = d3 = vdupq_n_s32(0);
#define ADD(row) {                                                                                                \
        int8x16_t first = vreinterpretq_s8_s32(vdupq_n_s32(four_bytes(rows + row * depth + at)));                 \
        int8x16_t second = vreinterpretq_s8_s32(vdupq_n_s32(four_bytes(rows + row * depth + at + 4)));            \
        a##row = neon_dot(a##row, first, second, panel);                                                          \
        b##row = neon_dot(b##row, first, second, panel + 16);                                                     \
        c##row = neon_dot(c##row, first, second, panel + 32);                                                     \
        d##row = neon_dot(d##row, first, second, panel + 48);                                                     \
    }
#define STORE(row)                                                                                                \
    vst1q_s32(sums + row * width, a##row);                                                                        \
    vst1q_s32(sums + row * width + 4, b##row);                                                                    \
    vst1q_s32(sums + row * width + 8, c##row);                                                                    \
    vst1q_s32(sums + row * width + 12, d##row);
    for (size_t at = 0; at < (size_t)depth; at += 8, panel += 128) { EACH_ROW(ADD) }
    EACH_ROW(STORE)
}

static void neon_multiply(const Product *product, const uint8_t *rows, int count, int32_t *sums) {
    EACH_TILE(neon_tile, 16)
}
DEFINE_PATH(neon, , pack_panels)
#endif

static int plain_usable(void) { return 1; }

/* Each output's weights in a row, in 16 bits: compilers know that loop, whatever the processor. */
static void *pack_rows(const int8_t *weights, const Product *product) {
    int16_t *packed = calloc(product->width, product->depth * sizeof(int16_t));
    for (size_t input = 0; packed && input < (size_t)product->inputs; input++)
        for (size_t output = 0; output < (size_t)product->outputs; output++)
            packed[output * product->depth + input] = weights[input * product->outputs + output];
    return packed;
}

static void plain_multiply(const Product *product, const uint8_t *rows, int count, int32_t *sums) {
    int16_t inputs[MOST_INPUTS];
    int depth = product->depth;
    for (int row = 0; row < count; row++, sums += product->width) {
        for (int at = 0; at < depth; at++) inputs[at] = rows[row * depth + at];
        for (int first = 0; first < product->outputs; first += 4) {
            const int16_t *weights = (const int16_t *)product->weights + (size_t)first * depth;
            int32_t a = 0, b = 0, c = 0, d = 0;
            for (int at = 0; at < depth; at++) {
                a += inputs[at] * weights[at];
                b += inputs[at] * weights[depth + at];
                c += inputs[at] * weights[2 * depth + at];
                d += inputs[at] * weights[3 * depth + at];
            }
            sums[first] = a, sums[first + 1] = b, sums[first + 2] = c, sums[first + 3] = d;
        }
    }
}
DEFINE_PATH(plain, , pack_rows)

const Path *const rh_paths[] = {
#ifdef X86
    &vnni_path, &avx2_path,
#endif
#ifdef ARM
    &neon_path,
#endif
    &plain_path, NULL};
