<?xml version="1.0" encoding="UTF-8"?>
<description xmlns="http://openoffice.org/extensions/description/2006">
  <identifier value="viager.worksheet-functions"/>
  <version value="@VERSION@"/>
  <display-name><name lang="en">viager: life-contingency functions</name></display-name>
</description>
