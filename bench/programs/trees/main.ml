(* Short-lived allocation: trees that are built, mirrored, measured and dropped. They are variants,
   not objects, as they would be in any OCaml program. *)

type tree = Leaf of int | Fork of tree * tree

let rec mirrored = function
  | Leaf label -> Leaf (label + 1)
  | Fork (left, right) -> Fork (mirrored right, mirrored left)

let rec weight = function
  | Leaf label -> label
  | Fork (left, right) -> weight left + weight right

let rec grow depth label =
  if depth = 0 then Leaf label
  else Fork (grow (depth - 1) (2 * label), grow (depth - 1) (2 * label + 1))

let () =
  let total = ref 0 in
  for round = 1 to 1500 do
    let tree = grow (4 + round mod 10) 0 in
    let leaves = weight (mirrored tree) - weight tree in
    assert (weight tree = leaves * (leaves - 1) / 2);
    total := !total + leaves
  done;
  Printf.printf "%d\n" !total
