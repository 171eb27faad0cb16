// Habits from other languages, each refused with what to write instead. None is valid .ltlt.
#pragma once

#include "frontend/spec/tokens.h"

namespace stator::spec {

// Where an operator may stand.
void refuse_foreign_operator(const TokenStream& tokens);

// At a name that is directly followed by what can only be its operand.
void refuse_foreign_prefix(const TokenStream& tokens);

// At a '[' that follows an operand.
void refuse_foreign_selection(const TokenStream& tokens);

// After a fault, if the statement breaks off at SVA's `##`, which starts a comment here.
void refuse_foreign_delay(const TokenStream& tokens);

// At a word that starts no statement.
[[noreturn]] void refuse_foreign_statement(const TokenStream& tokens);

// For a token that cannot start an operand; empty if there is no advice.
std::string remedy_for_operand(const TokenStream& tokens);

}  // namespace stator::spec
