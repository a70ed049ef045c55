" Indentation while typing Toil. It follows blocks and sections; `toil fmt` has the last word.
if exists('b:did_indent')
  finish
endif
let b:did_indent = 1

setlocal autoindent indentexpr=ToilIndent()
setlocal indentkeys=o,O,!^F,0=~end,0=~else,0=~elsif,0=~begin,0=~methods
let b:undo_indent = 'setlocal autoindent< indentexpr< indentkeys<'

let s:opener = '\c\%(\<end\s\+\)\@<!\<\%(begin\|if\|while\|for\|class\|ObjectType\|ClassType\)\>'
let s:routine = '\c^\s*\%(\%(mutable\|reusable\)\s\+\)\=\%(function\|procedure\)\>'

" A line without its strings and comment.
function! s:Code(number) abort
  return substitute(getline(a:number), '"\%([^"\\]\|\\.\)*"\|''\\\=.''\|\s*--.*', '', 'g')
endfunction

" How many more blocks a line opens than it closes.
function! s:Balance(code) abort
  return len(split(a:code, s:opener, 1)) - len(split(a:code, '\c\<end\>', 1))
endfunction

" The nearest line above that leaves a block open or, if there is none so near, fits a pattern.
function! s:Enclosing(pattern) abort
  let depth = 0
  for number in range(v:lnum - 1, 1, -1)
    let code = s:Code(number)
    let balance = s:Balance(code)
    let depth += balance
    if depth > 0 || (depth == 0 && balance == 0 && a:pattern != '' && code =~ a:pattern)
      return number
    endif
  endfor
  return 0
endfunction

function! ToilIndent() abort
  let line = getline(v:lnum)
  let above = prevnonblank(v:lnum - 1)
  if line =~? '^\s*\%(end\|else\|elsif\)\>'
    return max([indent(s:Enclosing('')), 0])
  elseif line =~? '^\s*methods\>'
    return max([indent(s:Enclosing('')), 0]) + shiftwidth()
  elseif line =~? '^\s*begin\>'
    " It belongs to the routine whose header, and nothing else but declarations, is above it.
    let header = s:Enclosing(s:routine . '\|^\S')
    return s:Code(header) =~ s:routine && s:Code(header) !~? '=\|\<begin\>' ? indent(header) : 0
  endif
  let code = s:Code(above)
  let opens = s:Balance(code) > 0
        \ || code =~? '\%(\<then\|^\s*else\|[=([]\)$'
        \ || code =~? '^\s*\%(type\|const\|var\|methods\)\%(\s\+\%(visible\|hidden\|private\)\)\=$'
  return max([indent(above), 0]) + (opens ? shiftwidth() : 0)
endfunction
