" Highlighting for Toil.
if exists('b:current_syntax')
  finish
endif

syntax case match
syntax keyword toilType Array Boolean Integer Object Real String
syntax match toilBuiltin "\.\@1<!\<\%(assert\|fail\|newArray\|print\|println\)\ze("
syntax match toilQualifier "\<\h\w*\ze::"
syntax keyword toilTodo contained TODO FIXME

syntax case ignore
syntax keyword toilUnit as implements import interface module program
syntax keyword toilDeclaration class const function include inherit inherits methods modifying
syntax keyword toilDeclaration procedure reuses type var
syntax keyword toilModifier external hidden mutable private reusable visible writeonly
syntax keyword toilConditional else elsif if then
syntax keyword toilRepeat by do for in to while
syntax keyword toilStatement begin break continue end is override return with
syntax keyword toilOperator and mod new not or
syntax keyword toilType ClassType func MyType ObjectType proc
syntax keyword toilBoolean false true
syntax keyword toilConstant nil self super

syntax match toilNumber "\<\%(0x\x[0-9a-f_]*\|\d[0-9_]*\%(\.\d[0-9_]*\)\=\%(e[-+]\=\d[0-9_]*\)\=\)\>"
syntax match toilOperator ":=\|<#\|<:\|#"

syntax case match
syntax match toilBadEscape contained "\\."
syntax match toilEscape contained +\\\%([nrt0\\"']\|u{\x\{1,6}}\)+
syntax region toilString start=+"+ skip=+\\.+ end=+"\|$+ contains=toilEscape,toilBadEscape
syntax match toilCharacter +'\%([^'\\]\|\\u{\x*}\|\\.\)'+ contains=toilEscape,toilBadEscape
syntax match toilComment "--.*" contains=toilTodo,@Spell
syntax match toilDoc "^\s*\zs----\@!.*" contains=toilTodo,@Spell

highlight default link toilBadEscape Error
highlight default link toilBoolean Boolean
highlight default link toilBuiltin Function
highlight default link toilCharacter Character
highlight default link toilComment Comment
highlight default link toilConditional Conditional
highlight default link toilConstant Constant
highlight default link toilDeclaration Keyword
highlight default link toilDoc SpecialComment
highlight default link toilEscape SpecialChar
highlight default link toilModifier StorageClass
highlight default link toilNumber Number
highlight default link toilOperator Operator
highlight default link toilQualifier Identifier
highlight default link toilRepeat Repeat
highlight default link toilStatement Statement
highlight default link toilString String
highlight default link toilTodo Todo
highlight default link toilType Type
highlight default link toilUnit Include

let b:current_syntax = 'toil'
