/* A small problem that is cut out of a large one. */
#pragma once

#include "common/base/list.h"
#include "common/model/problem.h"

/* Indices into the whole problem's lists, in the order that the small problem has them. */
typedef struct {
    List customers, stations;
    List lockers;  /* rising; all that the customers may use */
    List slots;    /* for each of those */
    List vehicles; /* how many of each type */
} Excerpt;

/* The lockers that the customers may use, rising. To be freed. */
List excerpt_find_lockers(const Problem *whole, const List *customers);

/* Gives an excerpt that has only its customers all the stations and vehicles, and all the slots of their lockers. */
void excerpt_take_all_facilities(const Problem *whole, Excerpt *excerpt);

/* The problem borrows the whole one's texts, and has no index of ids. NULL if the excerpt does not fit the whole. */
Problem *excerpt_problem(const Problem *whole, const Excerpt *excerpt);

/* Whether the small problem would be the whole one: all its customers and stations in their order, and as many of its
 * vehicles and slots as a plan could use. */
bool excerpt_is_whole(const Problem *whole, const Excerpt *excerpt);

/* For one whose lists are each its own. */
void excerpt_free(Excerpt *excerpt);
