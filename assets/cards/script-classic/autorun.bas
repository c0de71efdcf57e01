10 REM A film loops. Each press of a button shows a line, and lights the next lamp.
20 P = CreateObject("roMessagePort")
30 G = CreateObject("roGpioControlPort") : G.SetPort(P)
40 V = CreateObject("roVideoPlayer") : V.SetLoopMode(1) : V.PlayFile("sea.mpg")
50 DIM L$(2) : FOR I = 0 TO 2 : READ L$(I) : NEXT I
60 E = WAIT(0, P)
70 IF TYPE(E) = "roGpioButton" THEN GOSUB 100
80 GOTO 60
100 REM The last text field goes when T is given a new one.
110 T = CreateObject("roTextField", 96, 600, 60, 1, 0)
120 PRINT #T, " "; L$(N);
130 G.SetWholeState(2 ^ (17 + N))
140 N = N + 1 : IF N > 2 THEN N = 0
150 RETURN
200 DATA "The tide turns twice a day."
210 DATA "Waves break where the water is shallow."
220 DATA "Most of the sea has never been seen."
