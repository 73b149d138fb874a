/* Checks each path's matrix product against its definition, with no Python, so that it can run in an emulator. */

#include <stdio.h>
#include <stdlib.h>

#include "kernel.h"

enum { MOST = 256 };
static int8_t weights[MOST * MOST];
static uint8_t rows[BLOCK * MOST];
static int32_t sums[BLOCK * MOST];

static int holds(const Path *path, int at_limit) {
    Product product = {.inputs = 1 + rand() % MOST, .outputs = 1 + rand() % MOST};
    int count = 1 + rand() % 11, sign = rand() % 2 ? 1 : -1, right = 1;
    product.depth = (product.inputs + DEPTH_STEP - 1) / DEPTH_STEP * DEPTH_STEP;
    product.width = (product.outputs + WIDTH_STEP - 1) / WIDTH_STEP * WIDTH_STEP;
    for (int i = 0; i < MOST * MOST; i++) weights[i] = at_limit ? sign * LARGEST_WEIGHT : rand() % 127 - 63;
    for (int i = 0; i < BLOCK * MOST; i++) rows[i] = at_limit ? LARGEST_INPUT : rand() % 128;
    product.weights = path->pack(weights, &product);
    path->multiply(&product, rows, count, sums);
    for (int row = 0; row < count; row++)
        for (int output = 0; output < product.outputs; output++) {
            int32_t sum = 0;
            for (int i = 0; i < product.inputs; i++)
                sum += rows[row * product.depth + i] * weights[i * product.outputs + output];
            right &= sum == sums[row * product.width + output];
        }
    free(product.weights);
    return right;
}

int main(void) {
    for (const Path *const *path = rh_paths; *path; path++) {
        if (!(*path)->usable()) continue;
        for (int round = 0; round < 40; round++)
            if (!holds(*path, round % 4 == 0)) return 1;
        puts((*path)->name);
    }
    return 0;
}
