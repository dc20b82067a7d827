/* The grid model of one table of a calculation. */
#pragma once

#include "analysis/calculation.h"
#include "gui/grid/model.h"

/* The cells that go into `worked` are lit. That point outlives the model, and may change. */
JtGridModel *jt_grid_model_for_operand(const JtCalculation *calculation, const JtStage *stage,
                                       const JtOperand *operand, const JtPoint *worked);
