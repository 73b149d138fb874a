/* The chunker's network in integers. shallow/network.py and shallow/costs.py are the reference: every path
   here gives their bytes. Nothing in this header or in the paths knows Python. */

#ifndef RH_KERNEL_H
#define RH_KERNEL_H

#include <stddef.h>
#include <stdint.h>

enum {
    /* Inputs go up to 127 and weights to 63, so that AVX2 and NEON can add four products in 16 bits. */
    LARGEST_INPUT = 127,
    LARGEST_WEIGHT = 63,
    MOST_INPUTS = 2048,
    MOST_LAYERS = 32,
    GAIN_SHIFT = 12,
    LARGEST_ADDITION = 4095,
    LARGEST_SCORE = 16000,
    /* The sigmoid and tanh tables: arguments in 128ths, from -8 up to 8, and values in 4096ths. */
    TABLE = 2048,
    LARGEST_CELL = 1 << 18,
    /* The rows of a product that are worked on at once, and what its inputs and outputs are padded to. */
    BLOCK = 32,
    DEPTH_STEP = 8,
    WIDTH_STEP = 64,
    REACH = 64,
    KEY = 32,
    SUMMED = 8,
    LARGEST_KEY = 120,
    DISTANCE_CLASSES = 13,
    COSTS = 256,
    LOG_STEPS = 80
};

/* outputs = (inputs @ weights * multipliers + biases) >> shift, wrapping at 32 bits. */
typedef struct {
    int inputs, outputs, depth, width, shift;
    void *weights; /* laid out by the path's `pack`, over `depth` inputs and `width` outputs */
    int32_t *multipliers, *biases;
} Product;

/* A layer reads the state as clip((state * gains + offsets) >> GAIN_SHIFT, 0, LARGEST_INPUT).
   A convolution has a dilation and one product. An LSTM has four: from the input and from its last output,
   forward and then backward. The heads have one. */
typedef struct {
    int dilation, reads, count;
    int32_t *gains, *offsets;
    Product products[4];
} Layer;

typedef struct Path Path;

typedef struct {
    const Path *path;
    int count, width;
    Layer layers[MOST_LAYERS];
    int16_t sigmoid[TABLE], tanh[TABLE];
} Network;

/* A batch's scores, a row for each token, and the table of bytes that one head's costs go into. */
typedef struct {
    const int16_t *scores;
    size_t tokens, columns;
    uint8_t *costs;
    size_t cost_columns;
} Head;

/* The code for one kind of processor. */
struct Path {
    const char *name;
    int (*usable)(void);
    /* From weights[input][output] to the path's layout, in memory from malloc, or NULL. */
    void *(*pack)(const int8_t *weights, const Product *product);
    /* sums[row][width] = rows[row][depth] @ weights, for at most BLOCK rows. */
    void (*multiply)(const Product *product, const uint8_t *rows, int count, int32_t *sums);
    /* Returns 0 if memory ran out. */
    int (*scores)(const Network *, const int16_t *vectors, const int32_t *lengths, size_t count, int16_t *scores);
    /* With `logs`, which holds COSTS odds and then LOG_STEPS totals, the costs are absolute. */
    void (*label_costs)(const Head *head, int labels, const int32_t *logs);
    int (*pointer_costs)(const Head *head, const int32_t *lengths, size_t count, int step, const uint8_t *classes);
};

/* Fastest first, up to a NULL. The last is plain C. */
extern const Path *const rh_paths[];

#endif
