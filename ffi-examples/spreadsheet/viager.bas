Attribute VB_Name = "viager"
' viager's worksheet functions, for cells and macros: VG_ANNUITY(65, "sult", 0.05).
' Keep viager64.xll (for 32-bit Excel, viager32.xll) beside the workbook, or load it as an add-in.
' Made by `cargo xtask catalogue` from crates/viager-xll. Do not edit.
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
Private Const KindMissing As Long = 0
Private Const KindBlank As Long = 1
Private Const KindNumber As Long = 2
Private Const KindText As Long = 3
Private Const KindBoolean As Long = 4
Private Const KindError As Long = 5
Private Const KindArray As Long = 6

' A longer range is taken for whole columns, and ends where its sheet is last used.
Private Const MostRows As Long = 65535
Private Const ValueError As Long = 15
' CVErr numbers a cell's errors from here.
Private Const FirstError As Long = 2000

' The call at hand. VBA makes one at a time.
Private question() As Double, written As Long
Private answer() As Double, taken As Long

Public Function VG_SURVIVAL(age As Variant, mortality As Variant, term As Variant, Optional options As Variant) As Variant
Attribute VG_SURVIVAL.VB_Description = "The probability that a life survives the term: tpx."
    VG_SURVIVAL = Ask("SURVIVAL", Array(age, mortality, term, options))
End Function

Public Function VG_DEATH(age As Variant, mortality As Variant, term As Variant, Optional deferral As Variant, Optional options As Variant) As Variant
Attribute VG_DEATH.VB_Description = "The probability that a life dies within the term, after any deferral: u|tqx."
    VG_DEATH = Ask("DEATH", Array(age, mortality, term, deferral, options))
End Function

Public Function VG_FORCE(age As Variant, mortality As Variant, Optional options As Variant) As Variant
Attribute VG_FORCE.VB_Description = "The force of mortality at an age."
    VG_FORCE = Ask("FORCE", Array(age, mortality, options))
End Function

Public Function VG_LIFETIME(age As Variant, mortality As Variant, Optional term As Variant, Optional statistic As Variant, Optional options As Variant) As Variant
Attribute VG_LIFETIME.VB_Description = "The complete expectation of life, or another statistic of the future lifetime."
    VG_LIFETIME = Ask("LIFETIME", Array(age, mortality, term, statistic, options))
End Function

Public Function VG_CURTATE(age As Variant, mortality As Variant, Optional term As Variant, Optional statistic As Variant, Optional options As Variant) As Variant
Attribute VG_CURTATE.VB_Description = "The curtate expectation of life, or another statistic of the whole years to be lived."
    VG_CURTATE = Ask("CURTATE", Array(age, mortality, term, statistic, options))
End Function

Public Function VG_LX(age As Variant, mortality As Variant, Optional options As Variant) As Variant
Attribute VG_LX.VB_Description = "lx, the survivors of 1,000,000 at the table's first age."
    VG_LX = Ask("LX", Array(age, mortality, options))
End Function

Public Function VG_DX(age As Variant, mortality As Variant, interest As Variant, Optional options As Variant) As Variant
Attribute VG_DX.VB_Description = "The commutation value Dx: lx, discounted over x years."
    VG_DX = Ask("DX", Array(age, mortality, interest, options))
End Function

Public Function VG_NX(age As Variant, mortality As Variant, interest As Variant, Optional options As Variant) As Variant
Attribute VG_NX.VB_Description = "The commutation value Nx: the sum of D from this age on."
    VG_NX = Ask("NX", Array(age, mortality, interest, options))
End Function

Public Function VG_SX(age As Variant, mortality As Variant, interest As Variant, Optional options As Variant) As Variant
Attribute VG_SX.VB_Description = "The commutation value Sx: the sum of N from this age on."
    VG_SX = Ask("SX", Array(age, mortality, interest, options))
End Function

Public Function VG_CX(age As Variant, mortality As Variant, interest As Variant, Optional options As Variant) As Variant
Attribute VG_CX.VB_Description = "The commutation value Cx: the year's deaths, discounted over x + 1 years."
    VG_CX = Ask("CX", Array(age, mortality, interest, options))
End Function

Public Function VG_MX(age As Variant, mortality As Variant, interest As Variant, Optional options As Variant) As Variant
Attribute VG_MX.VB_Description = "The commutation value Mx: the sum of C from this age on."
    VG_MX = Ask("MX", Array(age, mortality, interest, options))
End Function

Public Function VG_RX(age As Variant, mortality As Variant, interest As Variant, Optional options As Variant) As Variant
Attribute VG_RX.VB_Description = "The commutation value Rx: the sum of M from this age on."
    VG_RX = Ask("RX", Array(age, mortality, interest, options))
End Function

Public Function VG_TABLE(mortality As Variant, Optional interest As Variant, Optional issue_age As Variant, Optional options As Variant) As Variant
Attribute VG_TABLE.VB_Description = "A whole life table as an array with headings: age, qx, lx, dx and ex, and with an interest Dx, Nx, Sx, Cx, Mx and Rx."
    VG_TABLE = Ask("TABLE", Array(mortality, interest, issue_age, options))
End Function

Public Function VG_INSURANCE(age As Variant, mortality As Variant, interest As Variant, Optional term As Variant, Optional deferral As Variant, Optional frequency As Variant, Optional options As Variant) As Variant
Attribute VG_INSURANCE.VB_Description = "The expected present value of 1 paid on death: Ax."
    VG_INSURANCE = Ask("INSURANCE", Array(age, mortality, interest, term, deferral, frequency, options))
End Function

Public Function VG_PUREENDOWMENT(age As Variant, mortality As Variant, interest As Variant, term As Variant, Optional options As Variant) As Variant
Attribute VG_PUREENDOWMENT.VB_Description = "The expected present value of 1 paid on survival to the end of the term: nEx."
    VG_PUREENDOWMENT = Ask("PUREENDOWMENT", Array(age, mortality, interest, term, options))
End Function

Public Function VG_ENDOWMENT(age As Variant, mortality As Variant, interest As Variant, term As Variant, Optional frequency As Variant, Optional options As Variant) As Variant
Attribute VG_ENDOWMENT.VB_Description = "The expected present value of 1 paid on death within the term, or on survival to its end."
    VG_ENDOWMENT = Ask("ENDOWMENT", Array(age, mortality, interest, term, frequency, options))
End Function

Public Function VG_ANNUITY(age As Variant, mortality As Variant, interest As Variant, Optional term As Variant, Optional deferral As Variant, Optional frequency As Variant, Optional timing As Variant, Optional guarantee As Variant, Optional options As Variant) As Variant
Attribute VG_ANNUITY.VB_Description = "The expected present value of 1 a year for life, by default yearly in advance."
    VG_ANNUITY = Ask("ANNUITY", Array(age, mortality, interest, term, deferral, frequency, timing, guarantee, options))
End Function

Public Function VG_VARIANCE(age As Variant, mortality As Variant, interest As Variant, quantity As Variant, Optional term As Variant, Optional frequency As Variant, Optional options As Variant) As Variant
Attribute VG_VARIANCE.VB_Description = "The variance of the present value of an insurance, an endowment or an annuity."
    VG_VARIANCE = Ask("VARIANCE", Array(age, mortality, interest, quantity, term, frequency, options))
End Function

Public Function VG_QUANTILE(age As Variant, mortality As Variant, interest As Variant, quantity As Variant, probability As Variant, Optional term As Variant, Optional frequency As Variant, Optional options As Variant) As Variant
Attribute VG_QUANTILE.VB_Description = "A quantile of the present value of an insurance, an endowment or an annuity."
    VG_QUANTILE = Ask("QUANTILE", Array(age, mortality, interest, quantity, probability, term, frequency, options))
End Function

Public Function VG_SURVIVAL2(age As Variant, age2 As Variant, mortality As Variant, status As Variant, term As Variant, Optional mortality2 As Variant, Optional options As Variant) As Variant
Attribute VG_SURVIVAL2.VB_Description = "The probability that a status of two lives lasts the term."
    VG_SURVIVAL2 = Ask("SURVIVAL2", Array(age, age2, mortality, status, term, mortality2, options))
End Function

Public Function VG_INSURANCE2(age As Variant, age2 As Variant, mortality As Variant, interest As Variant, status As Variant, Optional mortality2 As Variant, Optional term As Variant, Optional frequency As Variant, Optional options As Variant) As Variant
Attribute VG_INSURANCE2.VB_Description = "The expected present value of 1 paid when a status of two lives ends."
    VG_INSURANCE2 = Ask("INSURANCE2", Array(age, age2, mortality, interest, status, mortality2, term, frequency, options))
End Function

Public Function VG_ANNUITY2(age As Variant, age2 As Variant, mortality As Variant, interest As Variant, status As Variant, Optional mortality2 As Variant, Optional term As Variant, Optional frequency As Variant, Optional timing As Variant, Optional options As Variant) As Variant
Attribute VG_ANNUITY2.VB_Description = "The expected present value of 1 a year while a status of two lives lasts."
    VG_ANNUITY2 = Ask("ANNUITY2", Array(age, age2, mortality, interest, status, mortality2, term, frequency, timing, options))
End Function

Public Function VG_REVERSION(age As Variant, age2 As Variant, mortality As Variant, interest As Variant, reversion As Variant, Optional mortality2 As Variant, Optional frequency As Variant, Optional timing As Variant, Optional guarantee As Variant, Optional options As Variant) As Variant
Attribute VG_REVERSION.VB_Description = "The expected present value of 1 a year to the first life, of which a share then goes on to the second."
    VG_REVERSION = Ask("REVERSION", Array(age, age2, mortality, interest, reversion, mortality2, frequency, timing, guarantee, options))
End Function

Public Function VG_PREMIUM(age As Variant, mortality As Variant, interest As Variant, product As Variant, Optional term As Variant, Optional amount As Variant, Optional premium_term As Variant, Optional premium_frequency As Variant, Optional options As Variant) As Variant
Attribute VG_PREMIUM.VB_Description = "The net premium of a policy, as a yearly total. With no amount, for an amount of 1."
    VG_PREMIUM = Ask("PREMIUM", Array(age, mortality, interest, product, term, amount, premium_term, premium_frequency, options))
End Function

Public Function VG_BENEFITS(age As Variant, mortality As Variant, interest As Variant, product As Variant, duration As Variant, Optional term As Variant, Optional amount As Variant, Optional options As Variant) As Variant
Attribute VG_BENEFITS.VB_Description = "The expected present value of a policy's benefits to come, at a duration."
    VG_BENEFITS = Ask("BENEFITS", Array(age, mortality, interest, product, duration, term, amount, options))
End Function

Public Function VG_RESERVE(age As Variant, mortality As Variant, interest As Variant, product As Variant, duration As Variant, Optional term As Variant, Optional amount As Variant, Optional premium_term As Variant, Optional premium_frequency As Variant, Optional options As Variant) As Variant
Attribute VG_RESERVE.VB_Description = "The prospective reserve of a policy at a duration, just before any premium then due."
    VG_RESERVE = Ask("RESERVE", Array(age, mortality, interest, product, duration, term, amount, premium_term, premium_frequency, options))
End Function

Public Function VG_ILLUSTRATE(age As Variant, mortality As Variant, interest As Variant, product As Variant, Optional term As Variant, Optional amount As Variant, Optional premium_term As Variant, Optional premium_frequency As Variant, Optional options As Variant) As Variant
Attribute VG_ILLUSTRATE.VB_Description = "A policy's guaranteed values as an array with headings: on each anniversary the premium, death benefit, reserve, surrender value and paid-up amount."
    VG_ILLUSTRATE = Ask("ILLUSTRATE", Array(age, mortality, interest, product, term, amount, premium_term, premium_frequency, options))
End Function

Public Function VG_VALUE(policies As Variant, Optional mortality As Variant, Optional interest As Variant, Optional options As Variant) As Variant
Attribute VG_VALUE.VB_Description = "A range of policies with headings, valued as a policy file is. The array has headings, a row of figures for each policy, and last why a row has none."
    VG_VALUE = Ask("VALUE", Array(policies, mortality, interest, options))
End Function

Public Function VG_EFFECTIVE(interest As Variant) As Variant
Attribute VG_EFFECTIVE.VB_Description = "The effective yearly rate of an interest given in another form, such as ""nominal(6%,12)""."
    VG_EFFECTIVE = Ask("EFFECTIVE", Array(interest))
End Function

Public Function VG_DELTA(interest As Variant) As Variant
Attribute VG_DELTA.VB_Description = "The force of interest: delta."
    VG_DELTA = Ask("DELTA", Array(interest))
End Function

Public Function VG_DISCOUNT(interest As Variant) As Variant
Attribute VG_DISCOUNT.VB_Description = "The effective yearly rate of discount: d."
    VG_DISCOUNT = Ask("DISCOUNT", Array(interest))
End Function

Public Function VG_NOMINAL(interest As Variant, frequency As Variant) As Variant
Attribute VG_NOMINAL.VB_Description = "The nominal rate of interest that is compounded so many times a year: i(m)."
    VG_NOMINAL = Ask("NOMINAL", Array(interest, frequency))
End Function

Public Function VG_NOMINALDISCOUNT(interest As Variant, frequency As Variant) As Variant
Attribute VG_NOMINALDISCOUNT.VB_Description = "The nominal rate of discount that is compounded so many times a year: d(m)."
    VG_NOMINALDISCOUNT = Ask("NOMINALDISCOUNT", Array(interest, frequency))
End Function

Public Function VG_CERTAIN(interest As Variant, term As Variant, Optional frequency As Variant, Optional timing As Variant, Optional options As Variant) As Variant
Attribute VG_CERTAIN.VB_Description = "The present value of 1 a year for a term, on no life."
    VG_CERTAIN = Ask("CERTAIN", Array(interest, term, frequency, timing, options))
End Function

Public Function VG_CALC(words As Variant, Optional mortality As Variant, Optional mortality2 As Variant, Optional options As Variant) As Variant
Attribute VG_CALC.VB_Description = "Any figure that the command line can calculate, from a range of words and their values."
    VG_CALC = Ask("CALC", Array(words, mortality, mortality2, options))
End Function

Public Function VG_WHY(function_name As Variant, Optional first As Variant, Optional second As Variant, Optional third As Variant, Optional fourth As Variant, Optional fifth As Variant, Optional sixth As Variant, Optional seventh As Variant, Optional eighth As Variant, Optional ninth As Variant, Optional tenth As Variant) As Variant
Attribute VG_WHY.VB_Description = "Why a call gives an error, or any note on its result, as text. Give the function's name and then the same arguments."
    VG_WHY = Ask("WHY", Array(function_name, first, second, third, fourth, fifth, sixth, seventh, eighth, ninth, tenth))
End Function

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
