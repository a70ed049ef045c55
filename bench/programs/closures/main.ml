(* Closures: pipelines of generic stages that push values to one another, made afresh each round. *)

let range first last emit = for i = first to last do emit i done
let map change flow emit = flow (fun item -> emit (change item))
let filter keep flow emit = flow (fun item -> if keep item then emit item)
let flat_map expand flow emit = flow (fun item -> expand item emit)

let fold combine start flow =
  let result = ref start in
  flow (fun item -> result := combine !result item);
  !result

let multiples n = range 1 (20 + n mod 40) |> map (fun k -> k * n)

let () =
  let total = ref 0 in
  for round = 1 to 800 do
    total :=
      range round (round + 999)
      |> flat_map multiples
      |> filter (fun n -> (n + round) mod 3 <> 0)
      |> map (fun n -> n * n mod 1009)
      |> fold ( + ) !total
  done;
  Printf.printf "%d\n" !total
