' A film, the pictures of a folder, a clock and a ticker, each in its own rectangle.

Sub Main()
    CreateObject("roVideoMode").SetMode("1280x720x60p")
    EnableZoneSupport(true)

    video = CreateObject("roVideoPlayer")
    video.SetRectangle(Area(0, 0, 1024, 576))
    video.SetLoopMode(true)
    video.PlayFile("sea.mp4")

    clock = CreateObject("roClockWidget", Area(1024, 0, 256, 96), invalid, 1)
    clock.SetBackgroundColor(&hFF17173A)
    clock.Show()

    ticker = CreateObject("roTextWidget", Area(0, 576, 1280, 144), 1, 3, 0)
    ticker.SetSafeTextRegion(Area(0, 36, 1280, 72))
    ticker.SetBackgroundColor(&hFF252447)
    ticker.SetForegroundColor(&hFFFFF1CF)
    ticker.PushString("The tour starts on the hour.")
    ticker.PushString("The café is on the first floor.")
    ticker.Show()

    slides = CreateObject("roImagePlayer")
    slides.SetRectangle(Area(1024, 96, 256, 480))
    slides.SetDefaultMode(2)
    slides.SetDefaultTransition(15)
    while true
        for each name in MatchFiles("slides", "*.jpg")
            slides.DisplayFile("slides/" + name)
            Sleep(3000)
        end for
    end while
End Sub

Function Area(x, y, width, height) As Object
    return CreateObject("roRectangle", x, y, width, height)
End Function
