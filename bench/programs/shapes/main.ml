(* Polymorphic sends: five classes of shape, mixed at random in one array. *)

class virtual shape x y = object
  val mutable x = x
  val mutable y = y
  method virtual area : int
  method virtual covers : int -> int -> bool
  method move dx dy = x <- x + dx; y <- y + dy
end

class box left top width height = object
  inherit shape left top
  method area = width * height
  method covers px py = px >= x && px < x + width && py >= y && py < y + height
end

class disc centre_x centre_y radius = object
  inherit shape centre_x centre_y
  method area = 355 * radius * radius / 113
  method covers px py = (px - x) * (px - x) + (py - y) * (py - y) <= radius * radius
end

class ring centre_x centre_y radius hole = object
  inherit disc centre_x centre_y radius as super
  method! area = super#area - 355 * hole * hole / 113
  method! covers px py =
    super#covers px py && (px - x) * (px - x) + (py - y) * (py - y) > hole * hole
end

class wedge left top side = object
  inherit shape left top
  method area = side * side / 2
  method covers px py = px >= x && py >= y && px - x + py - y < side
end

class dot at_x at_y = object
  inherit shape at_x at_y
  method area = 1
  method covers px py = px = x && py = y
end

let seed = ref 1

let random limit =
  seed := !seed * 48271 mod 2147483647;
  !seed mod limit

let random_shape _ : shape =
  let x = random 200 in
  let y = random 200 in
  let size = 10 + random 60 in
  match random 5 with
  | 0 -> new box x y size (80 - size)
  | 1 -> new disc x y size
  | 2 -> new ring x y size (size / 2)
  | 3 -> new wedge x y size
  | _ -> new dot x y

let () =
  let shapes = Array.init 1000 random_shape in
  let total = ref 0 in
  for round = 1 to 30_000 do
    let px = random 200 in
    let py = random 200 in
    let step = round mod 3 - 1 in
    shapes |> Array.iter (fun shape ->
      shape#move step (-step);
      if shape#covers px py then total := !total + shape#area)
  done;
  Printf.printf "%d\n" !total
