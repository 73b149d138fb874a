/* The kernel as a Python module. A pack's model is outside input, so every size is checked here, and the
   paths trust what they get. */

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <stdlib.h>
#include <string.h>

#include "kernel.h"

#define CAPSULE "rhframe.shallow._kernel.network"
enum { MOST_OUTPUTS = 1 << 14 };

static int require(int holds, const char *fault) {
    if (!holds && !PyErr_Occurred()) PyErr_SetString(PyExc_ValueError, fault);
    return holds;
}

static int allocated(const void *memory) {
    if (!memory && !PyErr_Occurred()) PyErr_NoMemory();
    return memory != NULL;
}

/* An array's memory, if it is contiguous, aligned, and has these dimensions and integers of this size. */
static int open_array(PyObject *array, Py_buffer *view, int dimensions, int size, int writable) {
    if (PyObject_GetBuffer(array, view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT | (writable ? PyBUF_WRITABLE : 0)) < 0) return 0;
    return require(view->ndim == dimensions && view->itemsize == size && (uintptr_t)view->buf % size == 0 &&
                       strlen(view->format) == 1 && strchr("bBhil", view->format[0]),
                   "an array has the wrong type or shape");
}

/* A copy of a vector of `count` items, or NULL. The paths run without the GIL, and it must not change. */
static void *copy_vector(PyObject *array, Py_ssize_t *count, int size) {
    Py_buffer view = {0};
    void *copy = NULL;
    if (open_array(array, &view, 1, size, 0) && require(*count < 0 || view.shape[0] == *count, "a vector has the wrong length") &&
        allocated(copy = malloc(view.len + 1))) {
        memcpy(copy, view.buf, view.len);
        *count = view.shape[0];
    }
    PyBuffer_Release(&view);
    return copy;
}

static void *copy_of(PyObject *array, Py_ssize_t count, int size) { return copy_vector(array, &count, size); }

static int32_t *read_lengths(PyObject *array, Py_ssize_t tokens, Py_ssize_t *count) {
    *count = -1;
    int32_t *lengths = copy_vector(array, count, sizeof(int32_t));
    if (!lengths) return NULL;
    Py_ssize_t done = 0;
    while (done < *count && lengths[done] >= 0 && lengths[done] <= tokens) tokens -= lengths[done++];
    if (require(done == *count && tokens == 0, "the lengths do not add up to the tokens")) return lengths;
    free(lengths);
    return NULL;
}

static const Path *find_path(const char *name) {
    for (const Path *const *path = rh_paths; *path; path++)
        if (!strcmp((*path)->name, name) && (*path)->usable()) return *path;
    require(0, "this processor has no such path");
    return NULL;
}

static int load_product(const Path *path, PyObject *given, int inputs, Product *product) {
    PyObject *weights, *multipliers, *biases;
    Py_buffer view = {0};
    int sound = require(PyTuple_Check(given), "a product is no tuple") &&
                PyArg_ParseTuple(given, "OOOi", &weights, &multipliers, &biases, &product->shift) &&
                open_array(weights, &view, 2, 1, 0) &&
                require(view.shape[0] == inputs && inputs > 0 && inputs <= MOST_INPUTS && view.shape[1] > 0 &&
                            view.shape[1] <= MOST_OUTPUTS && product->shift >= 0 && product->shift < 32,
                        "a product does not fit its layer");
    for (Py_ssize_t i = 0; sound && i < view.len; i++)
        sound = require(abs(((int8_t *)view.buf)[i]) <= LARGEST_WEIGHT, "a weight is too large");
    if (sound) {
        product->inputs = inputs;
        product->outputs = (int)view.shape[1];
        product->depth = (inputs + DEPTH_STEP - 1) / DEPTH_STEP * DEPTH_STEP;
        product->width = (product->outputs + WIDTH_STEP - 1) / WIDTH_STEP * WIDTH_STEP;
        sound = (product->multipliers = copy_of(multipliers, product->outputs, sizeof(int32_t))) &&
                (product->biases = copy_of(biases, product->outputs, sizeof(int32_t))) &&
                allocated(product->weights = path->pack(view.buf, product));
    }
    PyBuffer_Release(&view);
    return sound;
}

static int load_layer(Network *network, int number, PyObject *given) {
    Layer *layer = network->layers + number;
    PyObject *gains, *offsets, *products;
    Py_ssize_t reads = number ? network->width : -1;
    if (!require(PyTuple_Check(given), "a layer is no tuple") ||
        !PyArg_ParseTuple(given, "iOOO!", &layer->dilation, &gains, &offsets, &PyTuple_Type, &products) ||
        !(layer->gains = copy_vector(gains, &reads, sizeof(int32_t))) ||
        !(layer->offsets = copy_of(offsets, reads, sizeof(int32_t))))
        return 0;
    int heads = number == network->count - 1, lstm = !heads && layer->dilation == 0;
    layer->count = lstm ? 4 : 1;
    if (!require(reads <= MOST_INPUTS && layer->dilation >= 0 && PyTuple_GET_SIZE(products) == layer->count &&
                     !(lstm && (number == 0 || reads % 2)),
                 "a layer is of no known kind"))
        return 0;
    layer->reads = (int)reads;
    for (int i = 0; i < layer->count; i++) {
        Product *product = layer->products + i;
        int inputs = heads ? layer->reads : !lstm ? 3 * layer->reads : i % 2 ? layer->reads / 2 : layer->reads;
        if (!load_product(network->path, PyTuple_GET_ITEM(products, i), inputs, product)) return 0;
        if (number == 0) network->width = product->outputs;
        if (!require(heads || product->outputs == (lstm ? 2 : 1) * network->width, "a layer has the wrong width")) return 0;
    }
    return 1;
}

static int load_table(PyObject *array, int16_t *table) {
    int16_t *copy = copy_of(array, TABLE, sizeof(int16_t));
    int sound = copy != NULL;
    for (int i = 0; sound && i < TABLE; i++) sound = require(abs(table[i] = copy[i]) <= 4096, "a table is out of range");
    free(copy);
    return sound;
}

static void free_network(Network *network) {
    for (Layer *layer = network->layers; layer < network->layers + MOST_LAYERS; layer++) {
        free(layer->gains);
        free(layer->offsets);
        for (Product *product = layer->products; product < layer->products + 4; product++) {
            free(product->weights);
            free(product->multipliers);
            free(product->biases);
        }
    }
    free(network);
}

static void release(PyObject *capsule) { free_network(PyCapsule_GetPointer(capsule, CAPSULE)); }

static PyObject *load(PyObject *module, PyObject *arguments) {
    const char *name;
    PyObject *layers, *sigmoid, *tanh, *capsule = NULL;
    if (!PyArg_ParseTuple(arguments, "sO!OO", &name, &PyTuple_Type, &layers, &sigmoid, &tanh)) return NULL;
    Network *network = calloc(1, sizeof(Network));
    if (!allocated(network)) return NULL;
    Py_ssize_t count = PyTuple_GET_SIZE(layers);
    int sound = (network->path = find_path(name)) && require(count >= 2 && count <= MOST_LAYERS, "too few or too many layers") &&
                load_table(sigmoid, network->sigmoid) && load_table(tanh, network->tanh);
    network->count = (int)count;
    for (int number = 0; sound && number < count; number++) sound = load_layer(network, number, PyTuple_GET_ITEM(layers, number));
    if (!sound || !(capsule = PyCapsule_New(network, CAPSULE, release))) free_network(network);
    return capsule;
}

/* What a function returns: None, or the error that was set, or that memory ran out. */
static PyObject *outcome(int done) {
    if (done) Py_RETURN_NONE;
    return PyErr_Occurred() ? NULL : PyErr_NoMemory();
}

static PyObject *scores(PyObject *module, PyObject *arguments) {
    PyObject *capsule, *vectors, *sizes, *table;
    Py_buffer in = {0}, out = {0};
    const Network *network;
    int32_t *lengths = NULL;
    Py_ssize_t count;
    int done = PyArg_ParseTuple(arguments, "OOOO", &capsule, &vectors, &sizes, &table) &&
               (network = PyCapsule_GetPointer(capsule, CAPSULE)) && open_array(vectors, &in, 2, sizeof(int16_t), 0) &&
               open_array(table, &out, 2, sizeof(int16_t), 1) &&
               require(in.shape[1] == network->layers[0].reads && out.shape[0] == in.shape[0] &&
                           out.shape[1] == network->layers[network->count - 1].products[0].outputs,
                       "the arrays do not fit the network") &&
               (lengths = read_lengths(sizes, in.shape[0], &count));
    if (done) {
        Py_BEGIN_ALLOW_THREADS
        done = network->path->scores(network, in.buf, lengths, count, out.buf);
        Py_END_ALLOW_THREADS
    }
    free(lengths);
    PyBuffer_Release(&in);
    PyBuffer_Release(&out);
    return outcome(done);
}

/* Opens `read` columns of the scores from `start`, and `written` columns of the costs from `place`. */
static int open_head(Head *head, Py_buffer views[2], PyObject *scores, int start, int read, PyObject *costs, int place,
                     int written) {
    if (!open_array(scores, views, 2, sizeof(int16_t), 0) || !open_array(costs, views + 1, 2, 1, 1) ||
        !require(start >= 0 && place >= 0 && read > 0 && read <= views[0].shape[1] - start &&
                     written <= views[1].shape[1] - place && views[0].shape[0] == views[1].shape[0],
                 "the head lies outside its arrays"))
        return 0;
    *head = (Head){(int16_t *)views[0].buf + start, views[0].shape[0], views[0].shape[1],
                   (uint8_t *)views[1].buf + place, views[1].shape[1]};
    return 1;
}

static PyObject *label_costs(PyObject *module, PyObject *arguments) {
    const char *name;
    PyObject *table, *costs, *given;
    Py_buffer views[2] = {{0}, {0}};
    const Path *path;
    Head head;
    int32_t *logs = NULL;
    int start, labels, place;
    int done = PyArg_ParseTuple(arguments, "sOiiOiO", &name, &table, &start, &labels, &costs, &place, &given) &&
               (path = find_path(name)) && open_head(&head, views, table, start, labels, costs, place, labels) &&
               (given == Py_None || (logs = copy_of(given, COSTS + LOG_STEPS, sizeof(int32_t))));
    if (done) {
        Py_BEGIN_ALLOW_THREADS
        path->label_costs(&head, labels, logs);
        Py_END_ALLOW_THREADS
    }
    free(logs);
    PyBuffer_Release(views);
    PyBuffer_Release(views + 1);
    return outcome(done);
}

static PyObject *pointer_costs(PyObject *module, PyObject *arguments) {
    const char *name;
    PyObject *table, *sizes, *given, *costs;
    Py_buffer views[2] = {{0}, {0}};
    const Path *path;
    Head head;
    int32_t *lengths = NULL;
    uint8_t *classes = NULL;
    Py_ssize_t count;
    int start, step, place;
    int done = PyArg_ParseTuple(arguments, "sOiOiOOi", &name, &table, &start, &sizes, &step, &given, &costs, &place) &&
               (path = find_path(name)) &&
               open_head(&head, views, table, start, 2 * KEY + DISTANCE_CLASSES, costs, place, 3 * REACH) &&
               (lengths = read_lengths(sizes, head.tokens, &count)) && (classes = copy_of(given, REACH, 1));
    for (int i = 0; done && i < REACH; i++) done = require(classes[i] < DISTANCE_CLASSES, "no such class of distance");
    if (done) {
        Py_BEGIN_ALLOW_THREADS
        done = path->pointer_costs(&head, lengths, count, step, classes);
        Py_END_ALLOW_THREADS
    }
    free(lengths);
    free(classes);
    PyBuffer_Release(views);
    PyBuffer_Release(views + 1);
    return outcome(done);
}

static PyObject *paths(PyObject *module, PyObject *unused) {
    PyObject *names = PyList_New(0);
    for (const Path *const *path = rh_paths; names && *path; path++) {
        if (!(*path)->usable()) continue;
        PyObject *name = PyUnicode_FromString((*path)->name);
        if (!name || PyList_Append(names, name) < 0) Py_CLEAR(names);
        Py_XDECREF(name);
    }
    return names;
}

static PyMethodDef functions[] = {
    {"paths", paths, METH_NOARGS, NULL},
    {"load", load, METH_VARARGS, NULL},
    {"scores", scores, METH_VARARGS, NULL},
    {"label_costs", label_costs, METH_VARARGS, NULL},
    {"pointer_costs", pointer_costs, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL}};

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_kernel", .m_methods = functions};

PyMODINIT_FUNC PyInit__kernel(void) { return PyModuleDef_Init(&definition); }
