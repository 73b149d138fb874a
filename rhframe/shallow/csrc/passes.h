/* All the arithmetic but the matrix product. paths.c compiles it once for each kind of processor, so the
   loops are written for the compiler to vectorise. */

#include <stdlib.h>
#include <string.h>

#include "kernel.h"

#ifdef _MSC_VER
#define PASS static __forceinline
#define restrict __restrict
#else
#define PASS static inline __attribute__((always_inline))
#endif

PASS int32_t clip(int32_t value, int32_t least, int32_t most) {
    value = value < least ? least : value;
    return value > most ? most : value;
}

/* Unsigned, since a damaged model may overflow, and must then wrap as numpy does. */
PASS int32_t scaled(int32_t value, int32_t multiplier, int32_t bias, int shift) {
    return (int32_t)((uint32_t)value * (uint32_t)multiplier + (uint32_t)bias) >> shift;
}

/* Zeros that start on a cache line, so that no wide load spans two. MSVC's `free` could not take them. */
PASS void *aligned_zeros(size_t count, size_t size) {
#ifdef _WIN32
    return calloc(count, size);
#else
    void *memory;
    return posix_memalign(&memory, 64, count * size) ? NULL : memset(memory, 0, count * size);
#endif
}

typedef struct {
    size_t start;
    int32_t length;
} Sentence;

/* The working memory of one call. */
typedef struct {
    size_t tokens, count;
    Sentence *sentences;
    int32_t *state, *sums, *more, *cells;
    /* `inputs` has one more row than there are tokens, for what lies beyond a sentence's edge. */
    uint8_t *inputs, *rows, *outputs;
} Work;

static int longest_first(const void *first, const void *second) {
    const Sentence *a = first, *b = second;
    return (a->length < b->length) - (a->length > b->length);
}

PASS void read_state(const Layer *layer, const int32_t *restrict state, uint8_t *restrict inputs) {
    const int32_t *restrict gains = layer->gains, *restrict offsets = layer->offsets;
    for (int i = 0, reads = layer->reads; i < reads; i++)
        inputs[i] = (uint8_t)clip(scaled(state[i], gains[i], offsets[i], GAIN_SHIFT), 0, LARGEST_INPUT);
}

PASS void add_rectified(const Product *product, const int32_t *restrict sums, int32_t *restrict state) {
    const int32_t *restrict multipliers = product->multipliers, *restrict biases = product->biases;
    for (int i = 0, outputs = product->outputs, shift = product->shift; i < outputs; i++)
        state[i] += clip(scaled(sums[i], multipliers[i], biases[i], shift), 0, LARGEST_ADDITION);
}

PASS void convolve(const Network *network, const Layer *layer, Work *work) {
    const Product *product = layer->products;
    size_t reads = layer->reads, tokens[BLOCK], done = 0;
    int filled = 0;
    for (size_t number = 0; number < work->count; number++) {
        Sentence sentence = work->sentences[number];
        for (int32_t at = 0; at < sentence.length; at++) {
            for (int tap = 0; tap < 3; tap++) {
                int64_t place = at + (int64_t)(tap - 1) * layer->dilation;
                size_t row = place < 0 || place >= sentence.length ? work->tokens : sentence.start + place;
                memcpy(work->rows + filled * product->depth + tap * reads, work->inputs + row * reads, reads);
            }
            tokens[filled++] = sentence.start + at;
            if (++done < work->tokens && filled < BLOCK) continue;
            network->path->multiply(product, work->rows, filled, work->sums);
            for (int i = 0; i < filled; i++)
                add_rectified(product, work->sums + i * product->width, work->state + tokens[i] * network->width);
            filled = 0;
        }
    }
}

PASS void add_gates(const Product *input, const Product *own, int32_t *restrict sums, const int32_t *restrict more) {
    const int32_t *restrict multipliers = input->multipliers, *restrict biases = input->biases;
    const int32_t *restrict own_multipliers = own->multipliers, *restrict own_biases = own->biases;
    for (int i = 0, outputs = input->outputs, shift = input->shift, own_shift = own->shift; i < outputs; i++) {
        uint32_t sum = (uint32_t)scaled(sums[i], multipliers[i], biases[i], shift) +
                       (uint32_t)scaled(more[i], own_multipliers[i], own_biases[i], own_shift);
        sums[i] = clip((int32_t)sum, -TABLE / 2, TABLE / 2 - 1) + TABLE / 2;
    }
}

PASS void look_up(const int16_t *restrict table, int32_t *restrict values, int count) {
#ifdef __GNUC__
#pragma GCC unroll 8
#endif
    for (size_t i = 0; i < (size_t)count; i++) values[i] = table[values[i]];
}

/* `admit` becomes each cell's place in the table. The gates are apart, or the loop would not be vectorised. */
PASS void update_cells(size_t size, int32_t *restrict admit, const int32_t *restrict keep,
                       const int32_t *restrict candidates, int32_t *restrict cells) {
    for (size_t i = 0; i < size; i++) {
        int32_t cell = clip((keep[i] * cells[i] + admit[i] * candidates[i] + 2048) >> 12, -LARGEST_CELL, LARGEST_CELL);
        cells[i] = cell;
        admit[i] = clip((cell + 16) >> 5, -TABLE / 2, TABLE / 2 - 1) + TABLE / 2;
    }
}

PASS void emit_cells(size_t size, const int32_t *restrict emit, const int32_t *restrict squashed,
                     int32_t *restrict state, uint8_t *restrict outputs) {
    for (size_t i = 0; i < size; i++) {
        int32_t output = emit[i] * squashed[i];
        state[i] += (output + (1 << 16)) >> 17;
        outputs[i] = (uint8_t)clip(((output + (1 << 17)) >> 18) + 64, 0, LARGEST_INPUT);
    }
}

/* One step of one direction. The gates come in the order input, forget, candidate, output. */
PASS void step_cells(const Network *network, int size, int32_t *gates, int32_t *cells, int32_t *state,
                     uint8_t *outputs) {
    look_up(network->sigmoid, gates, 2 * size);
    look_up(network->tanh, gates + 2 * size, size);
    look_up(network->sigmoid, gates + 3 * size, size);
    update_cells(size, gates, gates + size, gates + 2 * size, cells);
    look_up(network->tanh, gates, size);
    emit_cells(size, gates + 3 * size, gates, state, outputs);
}

/* A block of sentences goes in step, longest first, so that the weights are read once for all of them. */
PASS void recur(const Network *network, const Layer *layer, int backward, Work *work) {
    const Product *input = layer->products + 2 * backward, *own = input + 1;
    size_t width = network->width, size = width / 2, tokens[BLOCK];
    for (size_t first = 0; first < work->count; first += BLOCK) {
        const Sentence *block = work->sentences + first;
        int active = work->count - first < BLOCK ? (int)(work->count - first) : BLOCK;
        memset(work->cells, 0, active * size * sizeof(int32_t));
        memset(work->outputs, 64, active * own->depth);
        for (int32_t at = 0; at < block->length; at++) {
            while (block[active - 1].length <= at) active--;
            for (int i = 0; i < active; i++) {
                tokens[i] = block[i].start + (backward ? block[i].length - 1 - at : at);
                memcpy(work->rows + i * input->depth, work->inputs + tokens[i] * width, width);
            }
            network->path->multiply(input, work->rows, active, work->sums);
            network->path->multiply(own, work->outputs, active, work->more);
            for (int i = 0; i < active; i++) {
                int32_t *gates = work->sums + i * input->width;
                add_gates(input, own, gates, work->more + i * own->width);
                step_cells(network, (int)size, gates, work->cells + i * size,
                           work->state + tokens[i] * width + backward * size, work->outputs + i * own->depth);
            }
        }
    }
}

PASS void score_row(const Product *product, const int32_t *restrict sums, int16_t *restrict scores) {
    const int32_t *restrict multipliers = product->multipliers, *restrict biases = product->biases;
    for (int i = 0, outputs = product->outputs, shift = product->shift; i < outputs; i++)
        scores[i] = (int16_t)clip(scaled(sums[i], multipliers[i], biases[i], shift), -LARGEST_SCORE, LARGEST_SCORE);
}

PASS void run_heads(const Network *network, const Layer *layer, Work *work, int16_t *scores) {
    const Product *product = layer->products;
    for (size_t first = 0; first < work->tokens; first += BLOCK) {
        int count = work->tokens - first < BLOCK ? (int)(work->tokens - first) : BLOCK;
        for (int i = 0; i < count; i++)
            memcpy(work->rows + i * product->depth, work->inputs + (first + i) * layer->reads, layer->reads);
        network->path->multiply(product, work->rows, count, work->sums);
        for (int i = 0; i < count; i++)
            score_row(product, work->sums + i * product->width, scores + (first + i) * product->outputs);
    }
}

PASS void run_layers(const Network *network, const int16_t *vectors, Work *work, int16_t *scores) {
    for (int number = 0; number < network->count; number++) {
        const Layer *layer = network->layers + number;
        size_t reads = layer->reads;
        for (size_t token = 0; token <= work->tokens; token++) {
            const int32_t *state = work->state + token * network->width;
            if (number == 0) {
                for (size_t i = 0; i < reads; i++) work->more[i] = token < work->tokens ? vectors[token * reads + i] : 0;
                state = work->more;
            }
            read_state(layer, state, work->inputs + token * reads);
        }
        if (number == network->count - 1) run_heads(network, layer, work, scores);
        else if (layer->dilation) convolve(network, layer, work);
        else for (int backward = 0; backward < 2; backward++) recur(network, layer, backward, work);
    }
}

PASS int run_scores(const Network *network, const int16_t *vectors, const int32_t *lengths, size_t count,
                    int16_t *scores) {
    Work work = {0};
    size_t depth = 0, width = 0, reads = network->layers[0].reads;
    for (int number = 0; number < network->count; number++) {
        const Product *product = network->layers[number].products;
        if ((size_t)product->depth > depth) depth = product->depth;
        if ((size_t)product->width > width) width = product->width;
    }
    if ((size_t)network->width > reads) reads = network->width;
    if (!(work.sentences = malloc((count + 1) * sizeof(Sentence)))) return 0;
    for (; work.count < count; work.tokens += lengths[work.count++])
        work.sentences[work.count] = (Sentence){work.tokens, lengths[work.count]};
    qsort(work.sentences, count, sizeof(Sentence), longest_first);
    work.state = calloc(work.tokens + 1, network->width * sizeof(int32_t));
    work.inputs = malloc((work.tokens + 1) * reads);
    work.sums = aligned_zeros(BLOCK * width, sizeof(int32_t));
    work.more = aligned_zeros(BLOCK * width + reads, sizeof(int32_t));
    work.cells = malloc(BLOCK * reads * sizeof(int32_t));
    work.rows = calloc(BLOCK, depth);
    work.outputs = calloc(BLOCK, depth);
    void *parts[] = {work.sentences, work.state, work.inputs, work.sums, work.more, work.cells, work.rows, work.outputs};
    int whole = 1;
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) whole &= parts[i] != NULL;
    if (whole) run_layers(network, vectors, &work, scores);
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) free(parts[i]);
    return whole;
}

PASS void run_label_costs(const Head *head, int labels, const int32_t *logs) {
    for (size_t token = 0; token < head->tokens; token++) {
        const int16_t *restrict scores = head->scores + token * head->columns;
        uint8_t *restrict costs = head->costs + token * head->cost_columns;
        int16_t best = INT16_MIN;
        int least = 0;
        for (int i = 0; i < labels; i++) best = scores[i] > best ? scores[i] : best;
        for (int i = 0; i < labels; i++) costs[i] = (uint8_t)clip(best - scores[i], 0, COSTS - 1);
        if (!logs) continue;
        int64_t total = 0;
        for (int i = 0; i < labels; i++) total += logs[costs[i]];
        while (least < LOG_STEPS && logs[COSTS + least] < total) least++;
        if (least)
            for (int i = 0; i < labels; i++) costs[i] = (uint8_t)clip(costs[i] + least, 0, COSTS - 1);
    }
}

/* `keys` starts at the token's own. Sums along the way may wrap, since only their differences are used. */
PASS void point(const int16_t *restrict outputs, const int16_t *restrict keys, int room,
                const uint8_t *restrict classes, uint8_t *restrict costs) {
    int16_t query[KEY];
    int32_t scores[REACH], best = INT32_MIN;
    for (int i = 0; i < KEY; i++) query[i] = (int16_t)clip(outputs[i], -LARGEST_KEY, LARGEST_KEY);
    for (int distance = 0; distance < room; distance++) {
        int32_t score = 0;
        const int16_t *key = keys + (distance < REACH - 1 ? distance * KEY : 0);
        for (int i = 0; i < KEY; i++) score += query[i] * (int16_t)(key[i] - keys[i]);
        scores[distance] = score += 64 * outputs[2 * KEY + classes[distance]];
        best = score > best ? score : best;
    }
    memset(costs + room, COSTS - 1, REACH - room);
    memset(costs + 2 * REACH + room, COSTS - 1, REACH - room);
    for (int distance = room - 1, least = COSTS - 1; distance >= 0; distance--) {
        int cost = clip((best - scores[distance]) >> 6, 0, COSTS - 1);
        costs[distance] = (uint8_t)cost;
        costs[2 * REACH + distance] = (uint8_t)(least = cost < least ? cost : least);
    }
}

/* Writes REACH costs by distance, and two times REACH further on, the least at that distance or beyond. */
PASS int run_pointer_costs(const Head *head, const int32_t *lengths, size_t count, int step, const uint8_t *classes) {
    int16_t *keys = malloc((head->tokens + 1) * KEY * sizeof(int16_t));
    if (!keys) return 0;
    for (size_t number = 0, start = 0; number < count; start += lengths[number++]) {
        int32_t length = lengths[number];
        for (int32_t at = 0; at < length; at++) {
            const int16_t *outputs = head->scores + (start + (step > 0 ? at : length - 1 - at)) * head->columns;
            int16_t *key = keys + (size_t)at * KEY;
            for (int i = 0; i < KEY; i++) key[i] = (int16_t)clip(outputs[KEY + i], -LARGEST_KEY, LARGEST_KEY);
            for (int i = 0; at > 0 && i < SUMMED; i++) key[i] = (int16_t)(key[i] + key[i - KEY]);
        }
        for (int32_t at = 0; at < length; at++) {
            size_t token = start + (step > 0 ? at : length - 1 - at);
            point(head->scores + token * head->columns, keys + (size_t)at * KEY, clip(length - at, 0, REACH), classes,
                  head->costs + token * head->cost_columns);
        }
    }
    free(keys);
    return 1;
}

/* Defines the Path `name`_path. `target` marks the instructions that its functions may use. */
#define DEFINE_PATH(name, target, pack)                                                                           \
    target static int name##_scores(const Network *network, const int16_t *vectors, const int32_t *lengths,       \
                                    size_t count, int16_t *scores) {                                              \
        return run_scores(network, vectors, lengths, count, scores);                                              \
    }                                                                                                             \
    target static void name##_labels(const Head *head, int labels, const int32_t *logs) {                         \
        run_label_costs(head, labels, logs);                                                                      \
    }                                                                                                             \
    target static int name##_pointers(const Head *head, const int32_t *lengths, size_t count, int step,           \
                                      const uint8_t *classes) {                                                   \
        return run_pointer_costs(head, lengths, count, step, classes);                                            \
    }                                                                                                             \
    static const Path name##_path = {                                                                             \
        #name, name##_usable, pack, name##_multiply, name##_scores, name##_labels, name##_pointers};
