/** Modern scripts that Vitrine and brs both run. `size` 1 takes brs some seconds. */
export const PROGRAMS = {
  loops: (size) => `sub main()
    total = 0
    for i = 1 to ${1000 * size}
      j = 0
      while j < 1000
        if (i + j) mod 3 = 0 then total = total + 1 else total = total + 2
        j = j + 1
      end while
    end for
    print total
  end sub`,
  calls: (size) => `function fib(n as integer) as integer
    if n < 2 then return n
    return fib(n - 1) + fib(n - 2)
  end function
  sub main()
    counter = {n: 0, add: function(by)
      m.n = m.n + by
      return m.n
    end function}
    for i = 1 to ${1000 * size}
      counter.add(fib(12))
    end for
    print counter.n
  end sub`,
  strings: (size) => `sub main()
    found = 0
    for i = 1 to ${5000 * size}
      s = ""
      for j = 1 to 20
        s = s + chr(97 + (i + j) mod 26)
        found = found + instr(1, ucase(s), "A") + len(mid(s, 2, 3) + left(s, 1))
      end for
    end for
    print found
  end sub`,
  arrays: (size) => `sub main()
    total = 0
    for i = 1 to ${2000 * size}
      a = []
      k = {}
      for j = 0 to 99
        a.push(j)
        a[j] = a[j] + i
        k["key" + stri(j mod 10)] = a[j]
      end for
      for each n in a
        total = (total + n) mod 1000
      end for
      total = total + k.count()
    end for
    print total
  end sub`,
};
