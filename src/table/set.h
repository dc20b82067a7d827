/* Sets of up to 64 things, one bit each. */
#pragma once

#include <glib.h>

#define JT_SET_CAPACITY 64

typedef guint64 JtSet;

/* A set of variables, by their positions in the document. */
typedef JtSet JtVarSet;

static inline JtSet jt_set_of(guint member)
{
    return (JtSet)1 << member % JT_SET_CAPACITY;
}

/* The set of 0, 1, …, n − 1. */
static inline JtSet jt_set_below(guint n)
{
    return n >= JT_SET_CAPACITY ? ~(JtSet)0 : jt_set_of(n) - 1;
}

static inline gboolean jt_set_has(JtSet set, guint member)
{
    return (set & jt_set_of(member)) != 0;
}

static inline gboolean jt_set_is_within(JtSet part, JtSet whole)
{
    return (part & ~whole) == 0;
}

static inline guint jt_set_size(JtSet set)
{
    return (guint)__builtin_popcountll(set);
}

/* The least member from `from` on, or JT_SET_CAPACITY if there is none. */
static inline guint jt_set_next(JtSet set, guint from)
{
    const JtSet rest = set & ~jt_set_below(from);
    return rest != 0 ? (guint)__builtin_ctzll(rest) : JT_SET_CAPACITY;
}

/* The greatest member of a set that is not empty. */
static inline guint jt_set_last(JtSet set)
{
    return JT_SET_CAPACITY - 1 - (guint)__builtin_clzll(set);
}

/* NOLINTBEGIN(bugprone-macro-parentheses): `member` is declared here */
#define JT_FOR_EACH_MEMBER(member, set)                                                            \
    for (guint member = jt_set_next(set, 0); member < JT_SET_CAPACITY;                             \
         member = jt_set_next(set, member + 1))
/* NOLINTEND(bugprone-macro-parentheses) */
