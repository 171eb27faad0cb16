" Syntax of Stator's .ltlt files. Words that are not reserved may be names, so they are coloured
" only where they have their meaning.
if exists("b:current_syntax")
  finish
endif

syntax keyword ltltStatement controller const input output hint define assume guarantee
syntax keyword ltltStatement minimize maximize constrain semantics
syntax keyword ltltType bool int uint nat real fixed ufixed enum
syntax keyword ltltTemporal X F G U W R Y O H S WX
syntax keyword ltltOperator div forall exists sum
syntax keyword ltltFunction abs min max prev
syntax keyword ltltBoolean true false

syntax match ltltStatement /\v(^\s*|;\s*)@<=(import|type|rate|prefer)>/
syntax match ltltOperator /\v<(in|when|within|first)>/
syntax match ltltFunction /\v<(rose|fell|changed|stable|held|signed|clog2|ceil|floor)\ze\s*\(/
syntax match ltltFunction /\v<bit(and|or|xor)\ze\s*\(/
syntax match ltltNumber /\v<(0[xX][0-9a-fA-F_]+|0[bB][01_]+|\d[0-9_]*(\.\d[0-9_]*)?)>/
syntax match ltltUnit /\v(\w\s+)@<=([mun]?s|[kMG]?Hz)\ze\s*([;,)\]]|\.\.)/
syntax region ltltString start=/"/ end=/"/ oneline
syntax match ltltComment /\v(\/\/|#).*/
syntax region ltltComment start=/\/\*/ end=/\*\//

highlight default link ltltStatement Statement
highlight default link ltltType Type
highlight default link ltltTemporal Special
highlight default link ltltOperator Operator
highlight default link ltltFunction Function
highlight default link ltltBoolean Boolean
highlight default link ltltNumber Number
highlight default link ltltUnit Number
highlight default link ltltString String
highlight default link ltltComment Comment

let b:current_syntax = "ltlt"
