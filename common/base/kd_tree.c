#include "common/base/kd_tree.h"

#include <math.h>
#include <stdlib.h>

#include "common/base/memory.h"
#include "common/base/numeric.h"
#include "common/base/random.h"

/* A range of nodes that are no nearer than `bound`. A range of one has its exact distance. */
typedef struct KdStep {
    double bound;
    int first, end;
} KdStep;

Point point_between(Point a, Point b, double share) {
    for (int axis = 0; axis < AXES; axis++)
        a.at[axis] += share * (b.at[axis] - a.at[axis]);
    return a;
}

double point_squared_distance(Point a, Point b) {
    double sum = 0;
    for (int axis = 0; axis < AXES; axis++)
        sum += (a.at[axis] - b.at[axis]) * (a.at[axis] - b.at[axis]);
    return sum;
}

static int widest_axis(const KdNode *nodes, int count) {
    Point low = nodes->point, high = low;
    for (int i = 1; i < count; i++) {
        for (int axis = 0; axis < AXES; axis++) {
            low.at[axis] = min(low.at[axis], nodes[i].point.at[axis]);
            high.at[axis] = max(high.at[axis], nodes[i].point.at[axis]);
        }
    }
    int widest = 0;
    for (int axis = 1; axis < AXES; axis++)
        widest = high.at[axis] - low.at[axis] > high.at[widest] - low.at[widest] ? axis : widest;
    return widest;
}

/* Hoare's selection. */
static void put_median_in_middle(KdNode *nodes, int count, int axis, Random *random) {
    for (int low = 0, high = count - 1, middle = count / 2; low < high;) {
        double pivot = nodes[random_between(random, low, high)].point.at[axis];
        int left = low, right = high;
        while (left <= right) {
            while (nodes[left].point.at[axis] < pivot)
                left++;
            while (nodes[right].point.at[axis] > pivot)
                right--;
            if (left <= right) {
                KdNode node = nodes[left];
                nodes[left++] = nodes[right];
                nodes[right--] = node;
            }
        }
        low = right < middle ? left : low;
        high = left > middle ? right : high;
    }
}

static void split(KdNode *nodes, int count, Random *random) {
    if (count < 2)
        return;
    int axis = widest_axis(nodes, count), middle = count / 2;
    put_median_in_middle(nodes, count, axis, random);
    nodes[middle].axis = axis;
    split(nodes, middle, random);
    split(nodes + middle + 1, count - middle - 1, random);
}

KdTree kd_tree_new(const Point *points, int count) {
    KdTree tree = {allocate((size_t)count, sizeof(KdNode)), count};
    for (int i = 0; i < count; i++)
        tree.nodes[i] = (KdNode){points[i], i};
    split(tree.nodes, count, &(Random){0});
    return tree;
}

void kd_tree_free(KdTree *tree) {
    free(tree->nodes);
    *tree = (KdTree){0};
}

int kd_tree_cell(const KdTree *tree, int depth, int index) {
    int first = 0, end = tree->count;
    if (index >> depth)
        return end;
    while (depth-- > 0 && first < end) {
        int middle = first + (end - first) / 2;
        if (index >> depth & 1)
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}

static void push(KdWalk *walk, double bound, int first, int end) {
    if (first == end)
        return;
    if (end - first == 1)
        bound = point_squared_distance(walk->centre, walk->tree->nodes[first].point);
    if (walk->count == walk->room) {
        walk->room = 2 * walk->room + 64;
        walk->heap = reallocate(walk->heap, (size_t)walk->room, sizeof *walk->heap);
    }
    int at = walk->count++;
    for (; at > 0 && walk->heap[(at - 1) / 2].bound > bound; at = (at - 1) / 2)
        walk->heap[at] = walk->heap[(at - 1) / 2];
    walk->heap[at] = (KdStep){bound, first, end};
}

static KdStep pop(KdWalk *walk) {
    KdStep *heap = walk->heap, top = heap[0], last = heap[--walk->count];
    int at = 0;
    for (int child = 1; child < walk->count; at = child, child = 2 * at + 1) {
        child += child + 1 < walk->count && heap[child + 1].bound < heap[child].bound;
        if (heap[child].bound >= last.bound)
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return top;
}

void kd_walk_begin(KdWalk *walk, const KdTree *tree, Point centre) {
    *walk = (KdWalk){tree, centre, walk->heap, 0, walk->room};
    push(walk, 0, 0, tree->count);
}

int kd_walk_next(KdWalk *walk) {
    while (walk->count) {
        KdStep step = pop(walk);
        int middle = step.first + (step.end - step.first) / 2;
        const KdNode *node = &walk->tree->nodes[middle];
        if (step.end - step.first == 1)
            return node->item;
        double offset = walk->centre.at[node->axis] - node->point.at[node->axis];
        double beyond = max(step.bound, offset * offset);
        push(walk, 0, middle, middle + 1);
        push(walk, offset < 0 ? step.bound : beyond, step.first, middle);
        push(walk, offset < 0 ? beyond : step.bound, middle + 1, step.end);
    }
    return -1;
}

void kd_walk_free(KdWalk *walk) {
    free(walk->heap);
    *walk = (KdWalk){0};
}
