// SPDX-License-Identifier: GPL-3.0-or-later
// The forward and backward passes of a small network, and its optimizer.

/* The output is summed in eight parts whatever the width, for the same bits. */
enum {
    UNIT_WIDTH = WIDTH < 4 ? 4 : 8,
    UNIT_VECTORS = RGL_UNITS / UNIT_WIDTH,
    SUM_VECTORS = 8 / UNIT_WIDTH
};
typedef float unit_vec __attribute__((vector_size(UNIT_WIDTH * sizeof(float)), may_alias));
typedef int32_t unit_mask __attribute__((vector_size(sizeof(unit_vec))));

#define FOR_UNITS(k) _Pragma("GCC unroll 8") for (size_t k = 0; (k) < UNIT_VECTORS; (k)++)

ALWAYS_INLINE unit_vec *units_at(float *rows, size_t row, size_t units, size_t first)
{
    return (void *)&rows[row * units + first];
}

ALWAYS_INLINE float forward(rgl_net net, const uint32_t *inputs)
{
    unit_vec sums[SUM_VECTORS] = {0};
    for (size_t first = 0; first < net.units; first += RGL_UNITS) {
        unit_vec z[UNIT_VECTORS];
        FOR_UNITS(k)
        z[k] = units_at(net.weights, net.inputs, net.units, first)[k];
        for (size_t i = 0; i < net.active; i++) {
            FOR_UNITS(k)
            z[k] += units_at(net.weights, inputs[i], net.units, first)[k];
        }
        FOR_UNITS(k)
        {
            z[k] = (unit_vec)((unit_mask)z[k] & (z[k] > 0));
            units_at(net.hidden, 0, 0, first)[k] = z[k];
            sums[k % SUM_VECTORS] +=
                z[k] * units_at(net.weights, net.inputs + 1, net.units, first)[k];
        }
    }
    float parts[8];
    memcpy(parts, sums, sizeof parts);
    return ((parts[0] + parts[4]) + (parts[2] + parts[6])) +
           ((parts[1] + parts[5]) + (parts[3] + parts[7])) +
           net.weights[(net.inputs + 2) * net.units];
}

ALWAYS_INLINE void backward(rgl_net net, const uint32_t *inputs, float slope)
{
    net.gradient[(net.inputs + 2) * net.units] += slope;
    for (size_t first = 0; first < net.units; first += RGL_UNITS) {
        unit_vec slopes[UNIT_VECTORS];
        FOR_UNITS(k)
        {
            const unit_vec hidden = units_at(net.hidden, 0, 0, first)[k];
            const unit_vec pull =
                slope * units_at(net.weights, net.inputs + 1, net.units, first)[k];
            slopes[k] = (unit_vec)((unit_mask)pull & (hidden > 0));
            units_at(net.gradient, net.inputs + 1, net.units, first)[k] += slope * hidden;
            units_at(net.gradient, net.inputs, net.units, first)[k] += slopes[k];
        }
        for (size_t i = 0; i < net.active; i++) {
            unit_vec *row = units_at(net.gradient, inputs[i], net.units, first);
            FOR_UNITS(k)
            row[k] += slopes[k];
        }
    }
}

ALWAYS_INLINE void pass_cells(rgl_net net)
{
    for (size_t cell = 0; cell < net.cells; cell++) {
        const uint32_t *inputs = &net.inputs_of[cell * net.active];
        const float output = net.outputs[cell] = forward(net, inputs);
        if (net.gradient)
            backward(net, inputs, net.shares[cell] * (output - net.targets[cell]));
    }
}

static void network_pass(const rgl_net *net)
{
    rgl_net usual = *net;
    usual.units =
        (size_t)2 * RGL_UNITS; /* a constant lets the compiler drop the loops over units */
    if (net->units == usual.units)
        pass_cells(usual);
    else
        pass_cells(*net);
}

static void adam_pass(const rgl_net *net, const rgl_adam *adam)
{
    const size_t count = (net->inputs + RGL_EXTRA_ROWS) * net->units;
    const rgl_adam own = *adam;
    for (size_t i = 0; i < count; i += WIDTH) {
        narrow_vec narrow;
        memcpy(&narrow, &net->gradient[i], sizeof narrow);
        const vec slope = __builtin_convertvector(narrow, vec);
        const vec mean = load(&own.means[i]) * RGL_MEAN_DECAY + slope * (1 - RGL_MEAN_DECAY);
        const vec square =
            load(&own.squares[i]) * RGL_SQUARE_DECAY + slope * slope * (1 - RGL_SQUARE_DECAY);
        const vec weight =
            load(&own.weights[i]) - mean * own.step / (square_root(square) + own.floor);
        store(&own.means[i], mean, WIDTH);
        store(&own.squares[i], square, WIDTH);
        store(&own.weights[i], weight, WIDTH);
        narrow = __builtin_convertvector(weight, narrow_vec);
        memcpy(&net->weights[i], &narrow, sizeof narrow);
    }
    memset(net->gradient, 0, count * sizeof *net->gradient);
}
