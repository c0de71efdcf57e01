' A menu with two films. Each choice is counted in the registry.

Sub Main()
    port = CreateObject("roMessagePort")
    image = CreateObject("roImagePlayer")
    image.SetDefaultMode(1)
    video = CreateObject("roVideoPlayer")
    video.SetPort(port)

    films = ["sea.mp4", "night.mp4"]
    touch = CreateObject("roTouchScreen")
    touch.SetPort(port)
    touch.SetResolution(2, 1)
    touch.AddRectangleRegion(0, 0, 1, 1, 0)
    touch.AddRectangleRegion(1, 0, 1, 1, 1)

    while true
        image.DisplayFile("menu.jpg")
        film = films[WaitFor(port, "roTouchEvent").GetInt()]
        video.PlayFile(film)
        Count(film)

        ' Back to the menu at a touch, or at the film's end, which is event 8.
        for each event in port
            if type(event) = "roTouchEvent" or event = 8 then exit for
        end for
        video.Stop()
    end while
End Sub

Function WaitFor(port As Object, kind As String) As Object
    for each event in port
        if type(event) = kind then return event
    end for
End Function

Sub Count(key As String)
    counters = CreateObject("roRegistrySection", "User")
    counters.Write(key, (counters.Read(key).ToInt() + 1).ToStr())
End Sub
