/* Finds points by their nearness, in a k-d tree that never changes (Bentley 1975). */
#pragma once

enum { AXES = 3 };

typedef struct {
    double at[AXES];
} Point;

typedef struct {
    Point point;
    int item;
    int axis; /* along which it splits its range */
} KdNode;

/* The middle node of each range splits it, so nodes that follow each other lie near each other. */
typedef struct {
    KdNode *nodes;
    int count;
} KdTree;

/* A point's item is its index. */
KdTree kd_tree_new(const Point *points, int count);
void kd_tree_free(KdTree *tree);

/* Halving the tree `depth` times gives compact cells of equal size. Returns the first node of the cell with that index;
 * a cell ends where the next begins. */
int kd_tree_cell(const KdTree *tree, int depth, int index);

/* Goes through a tree's items by rising distance. A zeroed walk may be begun, again and again. */
typedef struct {
    const KdTree *tree;
    Point centre;
    struct KdStep *heap;
    int count, room;
} KdWalk;

void kd_walk_begin(KdWalk *walk, const KdTree *tree, Point centre);
/* Negative after the last. */
int kd_walk_next(KdWalk *walk);
void kd_walk_free(KdWalk *walk);

/* The point that lies this share of the way from `a` to `b`. */
Point point_between(Point a, Point b, double share);
double point_squared_distance(Point a, Point b);
