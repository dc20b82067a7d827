/* The papers behind the methods, as a report cites them. */
#pragma once

#define JT_KUO_WANG                                                                                \
    "Kuo and Wang. Iterative conditional replacement algorithm for conditionally specified "       \
    "models."
#define JT_CHEN_IP_WANG                                                                            \
    "Chen, Ip and Wang (2011). Gibbs ensembles for nearly compatible and incompatible "            \
    "conditional models."
#define JT_ENDO_TAKEMURA                                                                           \
    "Endo and Takemura (2006). Iterative proportional scaling via decomposable submodels for "     \
    "contingency tables."
#define JT_KLIMOVA_RUDAS "Klimova and Rudas (2013). Analysis of association on non-product spaces."
#define JT_CONSONNI_PISTONE                                                                        \
    "Consonni and Pistone. Algebraic Bayesian analysis of contingency tables with possibly "       \
    "zero-probability cells."
