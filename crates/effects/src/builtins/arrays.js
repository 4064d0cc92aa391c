// Arrays. See core.js for what is special in these files.

/// A new array of this many zeros. Arrays are never freed, so make them once, outside any function.
function array(length) {
  length = trunc(length)
  var bytes = length >> 14
  if (length < 0 || bytes > $heapEnd - $heapNext || $arrays == $MAX_ARRAYS) $halt(length, 0, $OUT_OF_MEMORY)
  var descriptor = $arrays << 3
  $store($DESCRIPTORS + descriptor, $heapNext)
  $store($DESCRIPTORS + (descriptor + 0x4), length)
  $heapNext += bytes
  $arrays += 0x1
  return $ARRAY_HANDLES + descriptor
}

/// The number of elements. Also a.length.
function arrayLength(a) {
  var descriptor = $descriptor(a)
  if (descriptor >= $arrays << 3) $slip(a, 0, $BAD_INDEX)
  return $load($DESCRIPTORS + (descriptor + 0x4))
}

// The offset as a whole number, if the array has room for `count` elements from there on.
function $room(a, offset, count) {
  offset = floor(offset)
  if (offset > arrayLength(a) - count) $slip(a, max(offset, arrayLength(a)), $BAD_INDEX)
  return offset
}
// What a negative offset puts before the array is dropped.
function $put(a, index, value) { if (index >= 0) a[index] = value }

// The compiler writes out calls to these two itself, because they take any number of values.
/// Stores the values from the start of the array on. Also a.replace(...).
function arrayReplace(a, values) { a[0] = values }
/// Stores the values from an offset on. Also a.replaceAt(offset, ...).
function arrayReplaceAt(a, offset, values) { a[offset] = values }

/// Calls fn(value, index, array) for each element. Also a.forEach(fn).
function arrayForEach(a, fn) {
  for (var i = 0, n = a.length; i < n; i++) fn(a[i], i, a)
}

/// Stores fn(value, index, array) of each element in dest, as far as it fits. Also src.mapTo(dest, fn).
function arrayMapTo(src, dest, fn) {
  for (var i = 0, n = src.length, room = dest.length; i < n; i++) {
    var value = fn(src[i], i, src)
    if (i < room) dest[i] = value
  }
  return dest
}

/// Replaces each element with fn(value, index, array). Also a.mutate(fn).
function arrayMutate(a, fn) { return arrayMapTo(a, a, fn) }

/// Folds the array into one value with fn(total, value, index, array). Also a.reduce(fn, total).
function arrayReduce(a, fn, total) {
  for (var i = 0, n = a.length; i < n; i++) total = fn(total, a[i], i, a)
  return total
}

/// The sum of the elements. Also a.sum().
function arraySum(a) {
  var sum = 0
  for (var i = 0, n = a.length; i < n; i++) sum += a[i]
  return sum
}

/// Sorts from smallest to largest. Also a.sort().
function arraySort(a) { return arraySortBy(a, (p, q) => -(p < q)) }

/// Sorts by fn(p, q), which is negative if p comes first. Also a.sortBy(fn).
function arraySortBy(a, fn) {
  // Heapsort: it needs no memory, and it ends whatever fn returns.
  var n = a.length
  for (var i = floor(n / 2) - 1; i >= 0; i--) $sink(a, fn, i, n)
  while (--n > 0) {
    a[0] = $exchange(a, n, a[0])
    $sink(a, fn, 0, n)
  }
  return a
}

function $exchange(a, index, value) {
  var old = a[index]
  a[index] = value
  return old
}

function $sink(a, fn, parent, n) {
  while (parent < floor(n / 2)) {
    var child = parent * 2 + 1
    if (child + 1 < n && fn(a[child], a[child + 1]) < 0) child++
    if (fn(a[parent], a[child]) >= 0) return
    a[parent] = $exchange(a, child, a[parent])
    parent = child
  }
}
