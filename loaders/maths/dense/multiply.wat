;; Products of row-major matrices of doubles. Addresses and strides are in bytes.
;; `npm run build:kernel` compiles this file into multiply-wasm.ts, and once more for a memory that threads share.
(module
  (import "env" "memory" (memory 1))

  ;; C += factor · A · Bᵀ, for four rows of A against every row of B. A tile is four rows by two columns, the largest
  ;; whose sums V8 keeps in registers. Depth is even: two doubles a vector.
  (func $multiplyRows
    (param $c i32) (param $cStride i32) (param $a0 i32) (param $aStride i32) (param $b0 i32) (param $bStride i32)
    (param $columns i32) (param $depthBytes i32) (param $factor f64)
    (local $k i32) (local $a1 i32) (local $a2 i32) (local $a3 i32) (local $b1 i32) (local $row i32)
    (local $x v128) (local $y0 v128) (local $y1 v128)
    (local $s00 v128) (local $s01 v128) (local $s10 v128) (local $s11 v128)
    (local $s20 v128) (local $s21 v128) (local $s30 v128) (local $s31 v128)
    (local.set $a1 (i32.add (local.get $a0) (local.get $aStride)))
    (local.set $a2 (i32.add (local.get $a1) (local.get $aStride)))
    (local.set $a3 (i32.add (local.get $a2) (local.get $aStride)))
    (loop $tiles
      (local.set $b1 (i32.add (local.get $b0) (local.get $bStride)))
      (local.set $s00 (local.tee $s01 (v128.const f64x2 0 0)))
      (local.set $s10 (local.tee $s11 (v128.const f64x2 0 0)))
      (local.set $s20 (local.tee $s21 (v128.const f64x2 0 0)))
      (local.set $s30 (local.tee $s31 (v128.const f64x2 0 0)))
      (local.set $k (i32.const 0))
      (loop $depth
        (local.set $y0 (v128.load (i32.add (local.get $b0) (local.get $k))))
        (local.set $y1 (v128.load (i32.add (local.get $b1) (local.get $k))))
        (local.set $x (v128.load (i32.add (local.get $a0) (local.get $k))))
        (local.set $s00 (f64x2.add (local.get $s00) (f64x2.mul (local.get $x) (local.get $y0))))
        (local.set $s01 (f64x2.add (local.get $s01) (f64x2.mul (local.get $x) (local.get $y1))))
        (local.set $x (v128.load (i32.add (local.get $a1) (local.get $k))))
        (local.set $s10 (f64x2.add (local.get $s10) (f64x2.mul (local.get $x) (local.get $y0))))
        (local.set $s11 (f64x2.add (local.get $s11) (f64x2.mul (local.get $x) (local.get $y1))))
        (local.set $x (v128.load (i32.add (local.get $a2) (local.get $k))))
        (local.set $s20 (f64x2.add (local.get $s20) (f64x2.mul (local.get $x) (local.get $y0))))
        (local.set $s21 (f64x2.add (local.get $s21) (f64x2.mul (local.get $x) (local.get $y1))))
        (local.set $x (v128.load (i32.add (local.get $a3) (local.get $k))))
        (local.set $s30 (f64x2.add (local.get $s30) (f64x2.mul (local.get $x) (local.get $y0))))
        (local.set $s31 (f64x2.add (local.get $s31) (f64x2.mul (local.get $x) (local.get $y1))))
        (br_if $depth (i32.lt_u (local.tee $k (i32.add (local.get $k) (i32.const 16))) (local.get $depthBytes))))

      ;; Each row: the low lanes of its two sums plus their high lanes, times the factor, into C.
      (local.set $row (local.get $c))
      (v128.store (local.get $row) (f64x2.add (v128.load (local.get $row)) (f64x2.mul (f64x2.splat (local.get $factor))
        (f64x2.add (f64x2.replace_lane 1 (local.get $s00) (f64x2.extract_lane 0 (local.get $s01)))
                   (f64x2.replace_lane 0 (local.get $s01) (f64x2.extract_lane 1 (local.get $s00)))))))
      (local.set $row (i32.add (local.get $row) (local.get $cStride)))
      (v128.store (local.get $row) (f64x2.add (v128.load (local.get $row)) (f64x2.mul (f64x2.splat (local.get $factor))
        (f64x2.add (f64x2.replace_lane 1 (local.get $s10) (f64x2.extract_lane 0 (local.get $s11)))
                   (f64x2.replace_lane 0 (local.get $s11) (f64x2.extract_lane 1 (local.get $s10)))))))
      (local.set $row (i32.add (local.get $row) (local.get $cStride)))
      (v128.store (local.get $row) (f64x2.add (v128.load (local.get $row)) (f64x2.mul (f64x2.splat (local.get $factor))
        (f64x2.add (f64x2.replace_lane 1 (local.get $s20) (f64x2.extract_lane 0 (local.get $s21)))
                   (f64x2.replace_lane 0 (local.get $s21) (f64x2.extract_lane 1 (local.get $s20)))))))
      (local.set $row (i32.add (local.get $row) (local.get $cStride)))
      (v128.store (local.get $row) (f64x2.add (v128.load (local.get $row)) (f64x2.mul (f64x2.splat (local.get $factor))
        (f64x2.add (f64x2.replace_lane 1 (local.get $s30) (f64x2.extract_lane 0 (local.get $s31)))
                   (f64x2.replace_lane 0 (local.get $s31) (f64x2.extract_lane 1 (local.get $s30)))))))
      (local.set $c (i32.add (local.get $c) (i32.const 16)))
      (local.set $b0 (i32.add (local.get $b1) (local.get $bStride)))
      (br_if $tiles (local.tee $columns (i32.sub (local.get $columns) (i32.const 2))))))

  ;; The same for a tile of C, a stretch of the depth at a time, so that B's rows stay in the cache. Row r stops at
  ;; column r + $diagonal + 4.
  (func (export "multiplyTile")
    (param $c i32) (param $cStride i32) (param $a i32) (param $aStride i32) (param $b i32) (param $bStride i32)
    (param $rows i32) (param $columns i32) (param $depthBytes i32) (param $stepBytes i32) (param $diagonal i32)
    (param $factor f64)
    (local $k i32) (local $row i32) (local $width i32) (local $left i32)
    (loop $stretches
      (local.set $left (i32.sub (local.get $depthBytes) (local.get $k)))
      (local.set $row (i32.const 0))
      (loop $bands
        (local.set $width (i32.add (i32.add (local.get $row) (local.get $diagonal)) (i32.const 4)))
        (call $multiplyRows
          (i32.add (local.get $c) (i32.mul (local.get $row) (local.get $cStride))) (local.get $cStride)
          (i32.add (i32.add (local.get $a) (local.get $k)) (i32.mul (local.get $row) (local.get $aStride))) (local.get $aStride)
          (i32.add (local.get $b) (local.get $k)) (local.get $bStride)
          (select (local.get $width) (local.get $columns) (i32.lt_u (local.get $width) (local.get $columns)))
          (select (local.get $left) (local.get $stepBytes) (i32.lt_u (local.get $left) (local.get $stepBytes)))
          (local.get $factor))
        (br_if $bands (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 4))) (local.get $rows))))
      (br_if $stretches (i32.lt_u (local.tee $k (i32.add (local.get $k) (local.get $stepBytes))) (local.get $depthBytes)))))

  ;; A strip F has three rows, and is zero but for some 3×6 blocks. These lie one after another from $strip, and the
  ;; integers from $list to $end give the byte at which each starts within a row of the square matrix M.

  ;; M −= Fᵀ F, up to the blocks on the diagonal.
  (func (export "subtractStrip")
    (param $matrix i32) (param $stride i32) (param $strip i32) (param $list i32) (param $end i32)
    (local $own i32) (local $ownEntry i32) (local $other i32) (local $entry i32) (local $i i32) (local $row i32)
    (local $at i32) (local $f0 v128) (local $f1 v128) (local $f2 v128)
    (local.set $own (local.get $strip))
    (local.set $ownEntry (local.get $list))
    (loop $blocks
      (local.set $row (i32.add (local.get $matrix)
        (i32.mul (i32.shr_u (i32.load (local.get $ownEntry)) (i32.const 3)) (local.get $stride))))
      (local.set $i (i32.const 0))
      (loop $rows
        (local.set $f0 (v128.load64_splat offset=0 (i32.add (local.get $own) (local.get $i))))
        (local.set $f1 (v128.load64_splat offset=48 (i32.add (local.get $own) (local.get $i))))
        (local.set $f2 (v128.load64_splat offset=96 (i32.add (local.get $own) (local.get $i))))
        (local.set $other (local.get $strip))
        (local.set $entry (local.get $list))
        (loop $others
          (local.set $at (i32.add (local.get $row) (i32.load (local.get $entry))))
          (v128.store offset=0 (local.get $at) (f64x2.sub (v128.load offset=0 (local.get $at)) (f64x2.add (f64x2.add
            (f64x2.mul (local.get $f0) (v128.load offset=0 (local.get $other)))
            (f64x2.mul (local.get $f1) (v128.load offset=48 (local.get $other))))
            (f64x2.mul (local.get $f2) (v128.load offset=96 (local.get $other))))))
          (v128.store offset=16 (local.get $at) (f64x2.sub (v128.load offset=16 (local.get $at)) (f64x2.add (f64x2.add
            (f64x2.mul (local.get $f0) (v128.load offset=16 (local.get $other)))
            (f64x2.mul (local.get $f1) (v128.load offset=64 (local.get $other))))
            (f64x2.mul (local.get $f2) (v128.load offset=112 (local.get $other))))))
          (v128.store offset=32 (local.get $at) (f64x2.sub (v128.load offset=32 (local.get $at)) (f64x2.add (f64x2.add
            (f64x2.mul (local.get $f0) (v128.load offset=32 (local.get $other)))
            (f64x2.mul (local.get $f1) (v128.load offset=80 (local.get $other))))
            (f64x2.mul (local.get $f2) (v128.load offset=128 (local.get $other))))))
          (local.set $other (i32.add (local.get $other) (i32.const 144)))
          (br_if $others (i32.le_u (local.tee $entry (i32.add (local.get $entry) (i32.const 4))) (local.get $ownEntry))))
        (local.set $row (i32.add (local.get $row) (local.get $stride)))
        (br_if $rows (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 8))) (i32.const 48))))
      (local.set $own (i32.add (local.get $own) (i32.const 144)))
      (br_if $blocks (i32.lt_u (local.tee $ownEntry (i32.add (local.get $ownEntry) (i32.const 4))) (local.get $end)))))

  ;; F M for a symmetric M, at F's own blocks and laid out like them.
  (func (export "multiplyStrip")
    (param $matrix i32) (param $stride i32) (param $strip i32) (param $list i32) (param $end i32) (param $product i32)
    (local $ownEntry i32) (local $other i32) (local $entry i32) (local $i i32) (local $row i32) (local $at i32)
    (local $q0 v128) (local $q1 v128) (local $q2 v128) (local $s0 v128) (local $s1 v128) (local $s2 v128)
    (local.set $ownEntry (local.get $list))
    (loop $blocks
      (local.set $row (i32.add (local.get $matrix)
        (i32.mul (i32.shr_u (i32.load (local.get $ownEntry)) (i32.const 3)) (local.get $stride))))
      (local.set $i (i32.const 0))
      (loop $rows
        (local.set $s0 (local.tee $s1 (local.tee $s2 (v128.const f64x2 0 0))))
        (local.set $other (local.get $strip))
        (local.set $entry (local.get $list))
        (loop $others
          (local.set $at (i32.add (local.get $row) (i32.load (local.get $entry))))
          (local.set $q0 (v128.load offset=0 (local.get $at)))
          (local.set $q1 (v128.load offset=16 (local.get $at)))
          (local.set $q2 (v128.load offset=32 (local.get $at)))
          (local.set $s0 (f64x2.add (local.get $s0) (f64x2.add (f64x2.add
            (f64x2.mul (local.get $q0) (v128.load offset=0 (local.get $other)))
            (f64x2.mul (local.get $q1) (v128.load offset=16 (local.get $other))))
            (f64x2.mul (local.get $q2) (v128.load offset=32 (local.get $other))))))
          (local.set $s1 (f64x2.add (local.get $s1) (f64x2.add (f64x2.add
            (f64x2.mul (local.get $q0) (v128.load offset=48 (local.get $other)))
            (f64x2.mul (local.get $q1) (v128.load offset=64 (local.get $other))))
            (f64x2.mul (local.get $q2) (v128.load offset=80 (local.get $other))))))
          (local.set $s2 (f64x2.add (local.get $s2) (f64x2.add (f64x2.add
            (f64x2.mul (local.get $q0) (v128.load offset=96 (local.get $other)))
            (f64x2.mul (local.get $q1) (v128.load offset=112 (local.get $other))))
            (f64x2.mul (local.get $q2) (v128.load offset=128 (local.get $other))))))
          (local.set $other (i32.add (local.get $other) (i32.const 144)))
          (br_if $others (i32.lt_u (local.tee $entry (i32.add (local.get $entry) (i32.const 4))) (local.get $end))))
        (f64.store offset=0 (i32.add (local.get $product) (local.get $i))
          (f64.add (f64x2.extract_lane 0 (local.get $s0)) (f64x2.extract_lane 1 (local.get $s0))))
        (f64.store offset=48 (i32.add (local.get $product) (local.get $i))
          (f64.add (f64x2.extract_lane 0 (local.get $s1)) (f64x2.extract_lane 1 (local.get $s1))))
        (f64.store offset=96 (i32.add (local.get $product) (local.get $i))
          (f64.add (f64x2.extract_lane 0 (local.get $s2)) (f64x2.extract_lane 1 (local.get $s2))))
        (local.set $row (i32.add (local.get $row) (local.get $stride)))
        (br_if $rows (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 8))) (i32.const 48))))
      (local.set $product (i32.add (local.get $product) (i32.const 144)))
      (br_if $blocks (i32.lt_u (local.tee $ownEntry (i32.add (local.get $ownEntry) (i32.const 4))) (local.get $end))))))
