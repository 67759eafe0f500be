Attribute VB_Name = "viager"
' viager's worksheet functions, for cells and macros: VG_ANNUITY(65, "sult", 0.05).
' Keep viager64.xll (for 32-bit Excel, viager32.xll) beside the workbook, or load it as an add-in.
' @NOTICE@
Option Explicit

#If Win64 Then
Private Const LibraryName As String = "viager64.xll"
Private Declare PtrSafe Function viager_sheet_call Lib "viager64.xll" (ByRef question As Double, ByVal length As Long, ByRef answer As Double, ByVal room As Long) As Long
#Else
Private Const LibraryName As String = "viager32.xll"
Private Declare PtrSafe Function viager_sheet_call Lib "viager32.xll" (ByRef question As Double, ByVal length As Long, ByRef answer As Double, ByVal room As Long) As Long
#End If
Private Declare PtrSafe Function GetModuleHandleW Lib "kernel32" (ByVal file As LongPtr) As LongPtr
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal file As LongPtr) As LongPtr

' A call and its answer are runs of numbers, in which each value starts with its kind.
@KINDS@

' A longer range is taken for whole columns, and ends where its sheet is last used.
Private Const MostRows As Long = 65535
Private Const ValueError As Long = 15
' CVErr numbers a cell's errors from here.
Private Const FirstError As Long = 2000

' The call at hand. VBA makes one at a time.
Private question() As Double, written As Long
Private answer() As Double, taken As Long

@FUNCTIONS@

Private Function Ask(ByVal functionName As String, arguments As Variant) As Variant
    Dim needed As Long, place As Long

    If Not IsLoaded() Then
        Ask = "cannot load " & LibraryName & ": put it beside the workbook, or load it as an add-in"
        If functionName <> "WHY" Then Err.Raise 53, "viager", Ask
        Exit Function
    End If

    ReDim question(0 To 255)
    written = 0
    WriteValue functionName
    For place = LBound(arguments) To UBound(arguments)
        WriteValue arguments(place)
    Next

    needed = written + 256
    Do
        ReDim answer(0 To needed - 1)
        needed = viager_sheet_call(question(0), written, answer(0), needed)
    Loop While needed > UBound(answer) + 1

    taken = 0
    If needed < 0 Then Ask = CVErr(FirstError + ValueError) Else Ask = ReadValue()
End Function

' Once the library is loaded, its Declare line finds it by its bare name.
Private Function IsLoaded() As Boolean
    Dim file As String, folder As Variant, handle As LongPtr
    file = LibraryName
    handle = GetModuleHandleW(StrPtr(file))
    If handle = 0 Then
        For Each folder In LocalFolders(ThisWorkbook.Path)
            file = folder & "\" & LibraryName
            If handle = 0 And folder <> "" Then handle = LoadLibraryW(StrPtr(file))
        Next
    End If
    IsLoaded = handle <> 0
End Function

' On OneDrive a workbook's path is a URL, which ends in the folders below the user's own OneDrive folder.
Private Function LocalFolders(ByVal path As String) As Variant
    Dim root As Variant, rest As String, found As String
    If LCase(Left(path, 4)) <> "http" Then
        LocalFolders = Array(path)
        Exit Function
    End If
    For Each root In Array(Environ("OneDriveCommercial"), Environ("OneDriveConsumer"), Environ("OneDrive"))
        rest = Replace(Replace(Mid(path, InStr(path, "//") + 2), "%20", " "), "/", "\") & "\"
        Do While root <> "" And InStr(rest, "\") > 0
            rest = Mid(rest, InStr(rest, "\") + 1)
            found = found & "|" & Left(root & "\" & rest, Len(root) + Len(rest))
        Loop
    Next
    LocalFolders = Split(found, "|")
End Function

Private Sub WriteNumber(ByVal number As Double)
    If written > UBound(question) Then
        ReDim Preserve question(0 To 2 * written)
    End If
    question(written) = number
    written = written + 1
End Sub

Private Sub WriteValue(Optional content As Variant)
    Dim place As Long
    If IsMissing(content) Then
        WriteNumber KindMissing
    ElseIf IsObject(content) Then
        WriteRange content
    ElseIf IsArray(content) Then
        WriteArray content
    ElseIf IsEmpty(content) Then
        WriteNumber KindBlank
    ElseIf VarType(content) = vbError Or IsNull(content) Then
        WriteNumber KindError
        WriteNumber ValueError
    ElseIf VarType(content) = vbString Then
        WriteNumber KindText
        WriteNumber Len(content)
        For place = 1 To Len(content)
            WriteNumber AscW(Mid(content, place, 1)) And 65535
        Next
    ElseIf VarType(content) = vbBoolean Then
        WriteNumber KindBoolean
        WriteNumber IIf(content, 1, 0)
    Else
        WriteNumber KindNumber
        WriteNumber CDbl(content)
    End If
End Sub

' Of several areas, Value2 would give only the first.
Private Sub WriteRange(ByVal source As Object)
    Dim used As Object, height As Long
    If source.Areas.Count > 1 Then
        WriteValue CVErr(FirstError + ValueError)
        Exit Sub
    End If
    If source.Rows.Count > MostRows Then
        Set used = source.Worksheet.UsedRange
        height = used.Row + used.Rows.Count - source.Row
        Set source = source.Resize(IIf(height < 2, 2, height))
    End If
    WriteValue source.Value2
End Sub

' An array of one dimension is a row.
Private Sub WriteArray(content As Variant)
    Dim down As Long, across As Long
    WriteNumber KindArray
    If HasColumns(content) Then
        WriteNumber UBound(content, 1) - LBound(content, 1) + 1
        WriteNumber UBound(content, 2) - LBound(content, 2) + 1
        For down = LBound(content, 1) To UBound(content, 1)
            For across = LBound(content, 2) To UBound(content, 2)
                WriteValue content(down, across)
            Next
        Next
    Else
        WriteNumber 1
        WriteNumber UBound(content) - LBound(content) + 1
        For across = LBound(content) To UBound(content)
            WriteValue content(across)
        Next
    End If
End Sub

Private Function HasColumns(content As Variant) As Boolean
    On Error GoTo HasNone
    HasColumns = UBound(content, 2) >= LBound(content, 2)
HasNone:
End Function

Private Function ReadNumber() As Double
    ReadNumber = answer(taken)
    taken = taken + 1
End Function

Private Function ReadValue() As Variant
    Dim kind As Long
    kind = ReadNumber()
    Select Case kind
        Case KindNumber
            ReadValue = ReadNumber()
        Case KindText
            ReadValue = ReadText()
        Case KindError
            ReadValue = CVErr(FirstError + ReadNumber())
        Case KindArray
            ReadValue = ReadArray()
        Case Else
            ReadValue = CVErr(FirstError + ValueError)
    End Select
End Function

Private Function ReadText() As String
    Dim unit As Long, units As Long, letters As String
    units = ReadNumber()
    For unit = 1 To units
        letters = letters & ChrW(ReadNumber())
    Next
    ReadText = letters
End Function

Private Function ReadArray() As Variant
    Dim grid() As Variant
    Dim rowCount As Long, columnCount As Long, down As Long, across As Long
    rowCount = ReadNumber()
    columnCount = ReadNumber()
    ReDim grid(1 To rowCount, 1 To columnCount)
    For down = 1 To rowCount
        For across = 1 To columnCount
            grid(down, across) = ReadValue()
        Next
    Next
    ReadArray = grid
End Function
